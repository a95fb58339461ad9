// Keeps what the broker retains equal to what ledd shows, and passes commands the other way.
#pragma once

#include <optional>
#include <set>
#include <string>

#include "broker.h"
#include "entities.h"
#include "mirror.h"

namespace ledd::mqtt {

class Bridge {
public:
    Bridge(sd_event* loop, const Settings& settings, bool user_bus);

private:
    void connected();
    void received(const Message& message);
    void command(const Entity& entity, const Message& message);
    void publish(Mirror::Change change);
    void publish_everything_again();
    void remove_if_stale(const Entity& entity);

    sd_event* loop_;
    const Settings& settings_;
    bool user_bus_;
    Topics topics_;
    Broker broker_;
    std::optional<Mirror> mirror_;  ///< Only while there is a broker to tell.

    /// What this connection has published.
    Payloads configs_;
    Payloads states_;
    std::optional<bool> available_;
    /// All that Home Assistant may know, from this run of the bridge or from an earlier one.
    std::set<Entity> announced_;
};

}  // namespace ledd::mqtt
