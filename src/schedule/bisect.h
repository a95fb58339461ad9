#pragma once

#include "ledd/schedule/zone.h"

namespace ledd::schedule {

/// The second from which `holds` is true, given that it is false at `before` and true at `after`.
template <typename Condition>
Moment first_moment(Moment before, Moment after, Condition holds) {
    while (after - before > std::chrono::seconds(1)) {
        const Moment middle = before + (after - before) / 2;
        (holds(middle) ? after : before) = middle;
    }
    return after;
}

}  // namespace ledd::schedule
