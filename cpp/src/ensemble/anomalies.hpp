// What recurs in the calendar, and what happened once. Both are found once for all the members,
// which are then chosen on a series without them.
#pragma once

#include <functional>

#include "armaid/select/identify.hpp"
#include "outlook/zeros.hpp"
#include "regarima/episodes.hpp"
#include "regarima/recurrences.hpp"

namespace armaid {

class Anomalies {
 public:
  // Intermittent demand is all spikes, and has no episodes.
  enum class Search { none, recurrences, all };

  // Of the options it reads the regressors, the transform and the dates. `periods` are the seasons,
  // the shortest first.
  Anomalies(const Series& x, const IdentifyOptions& options, Values periods,
            const SeasonalZeros& zeros, Search search);

  // x, or the same with its gaps filled. A jump at its end is hidden, for an outlook to judge.
  std::vector<double> removed_from(const Series& x) const;

  // From a fit of what is left to one of the whole, on the scale of `g`. Each value of an episode
  // becomes a spike.
  void restore(Fit& fit, const std::function<double(double)>& g) const;

  std::vector<std::string> notes() const;

 private:
  // The value at a position, with an effect and without it.
  struct Change {
    Index position;
    double with, without;
  };

  struct Recurring {
    Recurrence recurrence;
    std::vector<Change> changes;
    std::vector<Change> leftovers;  // from what all the effects leave, to the medians' own value
  };

  struct Decomposition {
    Index period = 0, reach = 0;
    MedianDecomposition parts{};
  };

  const MedianDecomposition& decompose(double longest_period, Index least_reach);
  void take_off_recurrences();
  void take_off_episodes();
  bool is_recent_jump(const Episode& episode, const MedianDecomposition& parts) const;
  void hide_jump(const Episode& jump, const MedianDecomposition& parts);
  bool shows_regressors_before(Index position) const;
  double less(double value, double size) const;
  Change take_off(Index position, double size);

  const Series x_;
  const IdentifyOptions& options_;
  const Values periods_;
  const SeasonalZeros& zeros_;
  const Index first_;  // the position of the first value
  const Survey facts_;
  std::optional<double> power_;  // of the scale on which they are found
  bool chooses_scale_;
  std::vector<double> cleaned_;
  Decomposition last_;  // the two searches often want the same
  std::vector<Recurring> recurring_;
  std::vector<Change> episodes_;
  std::optional<Index> start_of_jump_;
};

}  // namespace armaid
