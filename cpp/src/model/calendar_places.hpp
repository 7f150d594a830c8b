// The steps of a dated series that fall at a place in the calendar.
//
// Days count from 1970. Positions go on past either end of the series.
#pragma once

#include <string>

#include "armaid/model/design.hpp"

namespace armaid {

Index day_of(const Dates& dates, Index position);
Index first_position_from(const Dates& dates, Index day);

// The first position of each day that the place falls on, among the days of these positions.
std::vector<Index> occurrences(const Dates& dates, const CalendarPlace& place, Index first,
                               Index count);

// The same for one step of those days. All lie among the positions.
std::vector<Index> occurrences(const Dates& dates, const Recurrence& recurrence, Index first,
                               Index count);

// The likely places that fall on the day of this position.
std::vector<CalendarPlace> places_at(const Dates& dates, Index position);

// Whether it is a week that starts or ends with Christmas or its eve, or a sale after Thanksgiving.
bool is_customary(const CalendarPlace& place);

// Such as "the last day of each month".
std::string describe(const CalendarPlace& place);

}  // namespace armaid
