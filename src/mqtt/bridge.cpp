#include "bridge.h"

#include <stdexcept>
#include <utility>

#include "commands.h"
#include "ledd/base/log.h"
#include "ledd/base/text.h"

namespace ledd::mqtt {

Bridge::Bridge(sd_event* loop, const Settings& settings, bool user_bus)
    : loop_(loop),
      settings_(settings),
      user_bus_(user_bus),
      topics_(settings.discovery_prefix, settings.id),
      broker_(loop, settings, {topics_.availability(), "offline"}) {
    broker_.on_connect = [this] { connected(); };
    broker_.on_disconnect = [this] { mirror_.reset(); };
    broker_.on_message = [this](const Message& message) { received(message); };
}

// The broker may have restarted and kept nothing, so each connection starts from the beginning.
void Bridge::connected() {
    configs_.clear();
    states_.clear();
    available_.reset();
    const Entity any{"+", "+"};
    broker_.subscribe(topics_.command(any));
    broker_.subscribe(topics_.config(any));
    broker_.subscribe(topics_.birth());
    mirror_.emplace(loop_, user_bus_, settings_.sensor_interval,
                    [this](Mirror::Change change) { publish(change); });
}

void Bridge::received(const Message& message) {
    if (message.topic == topics_.birth()) {
        if (message.payload == "online" && !message.replayed) {
            publish_everything_again();
        }
    } else if (const auto target = topics_.entity_of_command(message.topic)) {
        command(*target, message);
    } else if (const auto known = topics_.entity_of_config(message.topic);
               known && message.replayed) {
        announced_.insert(*known);
        remove_if_stale(*known);
    }
}

void Bridge::command(const Entity& entity, const Message& message) {
    const auto ignore = [&](const std::string& cause) {
        log::warning("ignoring {} on {}: {}", quote(message.payload), quote(message.topic), cause);
    };
    if (message.replayed) {
        ignore("the broker retained it from earlier");
    } else if (!mirror_ || mirror_->client() == nullptr) {
        ignore("ledd is not there");
    } else {
        try {
            obey(*mirror_->client(), *mirror_->model(), entity, message.payload);
        } catch (const std::runtime_error& error) {
            ignore(for_log(error.what()));
        }
    }
}

// Availability goes last, so that an entity never comes back with an old state.
void Bridge::publish(Mirror::Change change) {
    const auto send_changed = [this](Payloads wanted, Payloads& sent, auto topic_of) {
        for (const auto& [entity, payload] : wanted) {
            if (sent[entity] != payload) {
                broker_.retain((topics_.*topic_of)(entity), payload);
            }
        }
        sent = std::move(wanted);
    };
    const Model* model = mirror_ ? mirror_->model() : nullptr;
    if (model != nullptr) {
        if (change == Mirror::Change::everything) {
            send_changed(configs_of(*model, topics_, settings_.name), configs_, &Topics::config);
            for (const Entity& entity : std::set(announced_)) {
                remove_if_stale(entity);
            }
            for (const auto& config : configs_) {
                announced_.insert(config.first);
            }
        }
        send_changed(states_of(*model), states_, &Topics::state);
    }
    if (std::exchange(available_, model != nullptr) != (model != nullptr)) {
        broker_.retain(topics_.availability(), model != nullptr ? "online" : "offline");
    }
}

void Bridge::publish_everything_again() {
    configs_.clear();
    states_.clear();
    available_.reset();
    publish(Mirror::Change::everything);
}

// Only a running ledd can say that a chain has gone.
void Bridge::remove_if_stale(const Entity& entity) {
    if (mirror_ && mirror_->model() != nullptr && !configs_.contains(entity)) {
        log::info("removing the {} {}", entity.component, entity.object);
        broker_.retain(topics_.config(entity), "");
        broker_.retain(topics_.state(entity), "");
        announced_.erase(entity);
    }
}

}  // namespace ledd::mqtt
