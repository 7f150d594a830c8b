// The strongest pure tone of a series, whose period need not be a whole number.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

struct Tone {
  double frequency;  // in cycles a step
  double share;      // of the series' sum of squares

  // Whether it stays in phase with a low harmonic of that period over n values.
  bool keeps_step_with(Index period, Index n) const;
};

// x has a mean of about 0.
Tone strongest_tone(Values x);

// Subtracts the sinusoid of that frequency that fits x best, by least squares.
void remove_tone(Output x, double frequency);

}  // namespace armaid
