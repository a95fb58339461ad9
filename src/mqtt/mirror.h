// A copy of the daemon's state that follows its signals, across restarts of ledd and of the bus.
#pragma once

#include <systemd/sd-bus.h>

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "ledd/base/event.h"
#include "model.h"

namespace ledd::mqtt {

/// Runs a function when asked, but no more often than once in an interval.
class Paced {
public:
    Paced(sd_event* loop, Duration interval, std::function<void()> action)
        : timer_(loop, [this, interval, run = std::move(action)] {
              earliest_ = current_time() + interval;
              run();
          }) {}

    void request() {
        if (!timer_.running()) {
            timer_.start(earliest_ - current_time());
        }
    }

private:
    Time earliest_;
    Timer timer_;
};

class Mirror {
public:
    enum class Change { states, everything };

    /// `on_change` is first called from the loop, once it is known whether ledd is there.
    Mirror(sd_event* loop, bool user_bus, Duration sensor_interval,
           std::function<void(Change)> on_change);
    Mirror(const Mirror&) = delete;
    Mirror& operator=(const Mirror&) = delete;

    /// Null while ledd is away, and so is client().
    const Model* model() const { return model_ ? &*model_ : nullptr; }
    client::Client* client() { return model_ && client_ ? &*client_ : nullptr; }

private:
    void join_bus();
    void heard(sd_bus_message* signal);
    void want_everything();
    void read_changes();
    void read_supplies();
    void read_everything();
    void lose(const std::string& cause);

    sd_event* loop_;
    bool user_bus_;
    std::function<void(Change)> on_change_;
    Handle<sd_bus, sd_bus_close_unref> signals_;
    std::optional<client::Client> client_;

    std::optional<Model> model_;
    bool all_stale_ = true;
    std::set<std::string> stale_chains_;
    std::string last_logged_;

    Paced changes_;
    Paced supplies_;
    Timer retry_;
};

/// A client's failure, on one line.
std::string for_log(std::string text);

}  // namespace ledd::mqtt
