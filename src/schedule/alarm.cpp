#include "alarm.h"

#include <sys/inotify.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <ctime>
#include <system_error>

#include "ledd/base/error.h"
#include "ledd/base/log.h"

namespace ledd::schedule {
namespace {

/// What there is to read does not matter: the one who is rung looks at the clock.
EventSource::Callback drain_and(const Fd& source, const EventSource::Callback& ring) {
    return [fd = source.get(), ring] {
        std::array<char, 4096> news{};
        while (read(fd, news.data(), news.size()) > 0) {
        }
        ring();
    };
}

}  // namespace

Alarm::Alarm(sd_event* loop, const EventSource::Callback& ring)
    : timer_(check_errno(timerfd_create(CLOCK_REALTIME, TFD_CLOEXEC | TFD_NONBLOCK),
                         "cannot create the schedule's timer")),
      timer_watch_(loop, timer_.get(), drain_and(timer_, ring)),
      ring_soon_(loop, ring) {
    // Armed at once, since only an armed timer hears of the clock being set.
    set(std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now()));
    try {
        watch_zone(loop, ring);
    } catch (const std::system_error& error) {
        log::warning("{}; after a change of time zone, reload ledd", error.what());
    }
}

// The directory is watched, because /etc/localtime is a link that gets replaced.
void Alarm::watch_zone(sd_event* loop, const EventSource::Callback& ring) {
    constexpr std::string_view what = "cannot watch /etc/localtime";
    zone_ = Fd(check_errno(inotify_init1(IN_CLOEXEC | IN_NONBLOCK), what));
    check_errno(inotify_add_watch(zone_.get(), "/etc", IN_CREATE | IN_MOVED_TO | IN_CLOSE_WRITE),
                what);
    zone_watch_.emplace(loop, zone_.get(), drain_and(zone_, ring));
}

void Alarm::set(Moment moment) {
    itimerspec due{};
    due.it_value.tv_sec = static_cast<std::time_t>(moment.time_since_epoch().count());
    const int result =
        timerfd_settime(timer_.get(), TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &due, nullptr);
    if (result < 0 && errno == ECANCELED) {
        ring_soon_.start({});  // The clock was set while `moment` was being worked out.
    } else {
        check_errno(result, "cannot set the schedule's timer");
    }
}

}  // namespace ledd::schedule
