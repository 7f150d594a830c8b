// The tuned constants of this folder, each with where it came from.
#pragma once

#include "armaid/numeric/types.hpp"

namespace armaid {

// The EACF and SCAN (eacf.cpp, scan.cpp, tables.cpp).

// Their cells are tested at the conventional level.
inline constexpr double kCellTestLevel = 0.05;
// A significant cell at a vertex has this weight, which decays by row and by column. Far cells
// count for little, since one in twenty is significant by chance. These were set by judgement.
inline constexpr double kVertexWeight = 4, kVertexDecayDown = 0.5, kVertexDecayAcross = 0.7;
// Ranked by p-values, a vertex pays this much for each coefficient, and so many cells of as many
// rows count, with this decay by column. These did best on the recipe and the wide one together,
// with other seeds than bench/test_suggestions.py uses.
inline constexpr double kCostOfVertexTerm = 8, kPvalueDecayAcross = 0.3;
inline constexpr Index kWeighedCellsPerSide = 3;
// A vertex is not clear if the first of those rows fails a joint test at this conventional level.
inline constexpr double kLevelOfClearVertex = 0.01;

// Overfitted autoregressions (overfit.cpp). Set by judgement.

// With this many values for each lag, a fit has twice as many rows as coefficients.
inline constexpr Index kValuesPerOverfitLag = 3;
// The top order is at least this, which leaves room for two lower ones that hold a pair of roots.
inline constexpr Index kLeastTopOverfitOrder = 5;
// BIC may choose an order up to the first figure, and the fits go at most the second past it.
inline constexpr Index kMostNeededArOrder = 64, kMostOverfitSurplus = 10;
// Chance roots crowd the circle as the order p grows. So by default a root counts as near from a
// reciprocal modulus of the first figure to the power 1/p, and never below the second.
inline constexpr double kChanceRootProduct = 0.4, kLeastOverfitThreshold = 0.9;
// A reciprocal root that moves further than this from one fit to another is not the same root.
inline constexpr double kFurthestRootMove = 0.1;

// The best subsets of lags (subsets.cpp). Set by judgement.

// Within this depth of the leaves, a bound costs more than it saves.
inline constexpr Index kUnboundedSubsetDepth = 3;
// A subset must win by this share, so that rounding does not decide among those that span one
// space.
inline constexpr double kTieOfSubsets = 1e-10;

// The ADF test of a short series (adf.cpp, dickey_fuller_distribution.cpp). bench/test_levels.py
// measures its size.

// A choice among many lags makes it reject too often. By default it keeps the first figure of
// values aside, and tries a lag for each second figure of the rest. That meets Schwert's rule
// at 60.
inline constexpr Index kValuesBeforeAdfLags = 16, kValuesPerAdfLag = 4;
// From this length on, the large-sample p-value adds under 2 points to a size of 5%.
inline constexpr Index kLeastForAsymptoticAdf = 50;
// MacKinnon's cubics were fitted to longer series, and bend the wrong way below this.
inline constexpr Index kLeastRowsOfAdfSurfaces = 8;

// Unit root tests of a long series (adf.cpp, kpss.cpp). Set by judgement.

// From this length on, the ADF test builds precise sums from those of at most this many
// differences.
inline constexpr Index kLeastForSumsByDifferences = Index{1} << 16;
inline constexpr int kMostDifferencesForSums = 2;
// Schwert's rule stops at this many lags, which only 300 million values would pass.
inline constexpr Index kMostDefaultAdfLags = 500;
// A segment of the KPSS sums has at least this many values, and this many times its overlap.
inline constexpr Index kLeastKpssSegment = Index{1} << 15, kLeastKpssOverlaps = 8;

}  // namespace armaid
