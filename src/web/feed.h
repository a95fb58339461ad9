#pragma once

#include <systemd/sd-bus.h>

#include <map>
#include <set>
#include <string>

#include "daemon_link.h"
#include "draw_history.h"
#include "ledd/base/event.h"
#include "topics.h"

namespace ledd::web {

/// Follows the daemon on the event loop, and publishes what it sees: once, however many pages are
/// open. With none open it has no timer and hears no signal.
class Feed {
public:
    Feed(sd_event* loop, DaemonLink& daemon);

    Topics& topics() { return topics_; }

private:
    void tick();
    void listen_to_signals();
    void hear(sd_bus_message* signal);
    void refresh();
    void publish_state(client::Client& client);
    void publish_pictures(client::Client& client);

    sd_event* loop_;
    DaemonLink& daemon_;
    Doorbell first_reader_;
    Topics topics_;
    Timer tick_;
    Timer refresh_;
    Handle<sd_bus, sd_bus_close_unref> signals_;
    DrawHistory history_;

    Time next_refresh_;
    bool state_is_stale_ = false;
    std::set<std::string> stale_pictures_;         ///< Names of whole chains.
    std::map<std::string, client::Shape> shapes_;  ///< Of chains and segments.
};

}  // namespace ledd::web
