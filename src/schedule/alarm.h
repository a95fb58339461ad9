#pragma once

#include <optional>

#include "ledd/base/event.h"
#include "ledd/schedule/zone.h"

namespace ledd::schedule {

/// Rings at a moment of the real-time clock, and whenever that clock is set or the time zone may
/// have changed. It never polls.
class Alarm {
public:
    Alarm(sd_event* loop, const EventSource::Callback& ring);

    void set(Moment moment);

private:
    void watch_zone(sd_event* loop, const EventSource::Callback& ring);

    Fd timer_;
    ReadWatch timer_watch_;
    Timer ring_soon_;
    Fd zone_;
    std::optional<ReadWatch> zone_watch_;
};

}  // namespace ledd::schedule
