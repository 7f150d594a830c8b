// The forecast of each member of a mixture, with regard to how the series has behaved of late.
#pragma once

#include "model/forecast_each.hpp"
#include "outlook/member_errors.hpp"
#include "outlook/surprises.hpp"

namespace armaid {

// The heaviest member judges the latest values for all, and the heaviest on each scale the size of
// the errors.
class MemberForecasts {
 public:
  // The `members` are some of the mixture's, the heaviest first.
  MemberForecasts(const Series& x, const Mixture& mixture, std::vector<const Member*> members,
                  Regressors regressors, Index horizon, int threads = 1);
  MemberForecasts(const MemberForecasts&) = delete;

  // One for each member, or after a jump two.
  std::vector<Component> components() const;
  bool found_jump() const { return surprises_.jump.has_value(); }
  std::vector<std::string> notes() const;

 private:
  struct PastErrors {
    std::vector<double> factors;  // for the standard error of each step
    std::vector<double> sample;
  };

  void mark_seasonal_zeros(const Series& x);
  MemberView view_of(std::size_t member) const;
  std::size_t heaviest_on_scale_of(std::size_t member) const;
  void run_members();
  void judge_latest_values();
  PastErrors past_errors(std::size_t member) const;
  Component component_of(std::size_t member, Reading reading, const PastErrors& past) const;

  const Mixture& mixture_;
  const std::vector<const Member*> members_;
  const Series recent_;
  const Index first_;  // its position
  const Index horizon_;
  const int threads_;
  const Survey facts_;                  // of the recent values
  std::vector<bool> is_seasonal_zero_;  // at each of those, and at each step ahead
  // The rest are by member.
  const std::vector<std::shared_ptr<const AdjustedSeries>> adjusted_;
  std::vector<MemberView> views_;
  std::vector<ModelForecast> forecasts_;
  Surprises surprises_;
};

}  // namespace armaid
