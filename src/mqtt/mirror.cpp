#include "mirror.h"

#include <algorithm>
#include <chrono>
#include <exception>
#include <string_view>

#include "ledd/base/error.h"
#include "ledd/base/log.h"

namespace ledd::mqtt {
namespace {

constexpr const char* daemon_name = "io.ledd1";
/// A program that sets a hundred colours a second must not fill Home Assistant's history.
constexpr std::chrono::milliseconds state_interval{200};
constexpr std::chrono::seconds read_again_after{2};

}  // namespace

Mirror::Mirror(sd_event* loop, bool user_bus, Duration sensor_interval,
               std::function<void(Change)> on_change)
    : loop_(loop),
      user_bus_(user_bus),
      on_change_(std::move(on_change)),
      changes_(loop, state_interval, [this] { read_changes(); }),
      supplies_(loop, sensor_interval, [this] { read_supplies(); }),
      retry_(loop, [this] { want_everything(); }) {
    want_everything();
}

void Mirror::join_bus() {
    constexpr std::string_view what = "cannot listen to the bus";
    signals_.reset();
    client_.emplace(user_bus_);
    sd_bus* opened = nullptr;
    check_sd(user_bus_ ? sd_bus_open_user(&opened) : sd_bus_open_system(&opened), what);
    Handle<sd_bus, sd_bus_close_unref> bus(opened);
    const auto on_signal = [](sd_bus_message* signal, void* self, sd_bus_error*) {
        static_cast<Mirror*>(self)->heard(signal);
        return 0;
    };
    for (const char* rule :
         {"type='signal',sender='io.ledd1',path_namespace='/io/ledd1'",
          "type='signal',sender='org.freedesktop.DBus',member='NameOwnerChanged',arg0='io.ledd1'",
          "type='signal',interface='org.freedesktop.DBus.Local',member='Disconnected'"}) {
        check_sd(sd_bus_add_match(bus.get(), nullptr, rule, on_signal, this), what);
    }
    check_sd(sd_bus_attach_event(bus.get(), loop_, SD_EVENT_PRIORITY_NORMAL), what);
    signals_ = std::move(bus);
}

// A signal only says what to read again, so that there is one way to learn each thing.
void Mirror::heard(sd_bus_message* signal) {
    constexpr std::string_view chains = "/io/ledd1/chains/";
    const std::string_view path = sd_bus_message_get_path(signal);
    if (sd_bus_message_is_signal(signal, nullptr, "PictureChanged") > 0) {
        supplies_.request();
    } else if (path.starts_with(chains)) {
        const std::string_view rest = path.substr(chains.size());
        stale_chains_.emplace(rest.substr(0, rest.find('/')));
        changes_.request();
    } else if (!path.starts_with("/io/ledd1/supplies/")) {
        want_everything();
    }
}

void Mirror::want_everything() {
    all_stale_ = true;
    changes_.request();
}

void Mirror::read_changes() {
    const std::set<std::string> names = std::exchange(stale_chains_, {});
    if (std::exchange(all_stale_, false) || !model_ || !client_) {
        read_everything();
        return;
    }
    try {
        for (auto& [name, chain] : model_->chains) {
            if (names.contains(name)) {
                chain = read_chain(*client_, name);
            }
        }
    } catch (const client::Failure&) {
        read_everything();
        return;
    }
    on_change_(Change::states);
}

void Mirror::read_supplies() {
    if (!model_ || !client_) {
        return;
    }
    try {
        for (Supply& supply : model_->supplies) {
            supply = read_supply(*client_, supply.name);
        }
        on_change_(Change::states);
    } catch (const client::Failure&) {
        want_everything();
    }
}

void Mirror::read_everything() {
    try {
        if (!signals_ || !client_ || sd_bus_is_open(signals_.get()) <= 0) {
            join_bus();
        }
        if (client_) {
            model_ = read_model(*client_);
        }
        if (!std::exchange(last_logged_, {}).empty()) {
            log::info("ledd is there");
        }
    } catch (const client::Failure& failure) {
        if (failure.bus_error() == SD_BUS_ERROR_UNKNOWN_OBJECT) {
            want_everything();  // A reload came between two of the calls.
            return;
        }
        lose(failure.what());
    } catch (const std::exception& error) {
        lose(std::string("cannot read ledd's state: ") + error.what());
    }
    on_change_(Change::everything);
}

void Mirror::lose(const std::string& cause) {
    model_.reset();
    if (std::exchange(last_logged_, cause) != cause) {
        log::warning("the lights are unavailable: {}", for_log(cause));
    }
    // The bus tells us when ledd starts. Nothing tells us when the bus does, or a hung ledd wakes.
    const bool will_be_told = signals_ && sd_bus_is_open(signals_.get()) > 0 &&
                              sd_bus_get_name_creds(signals_.get(), daemon_name, 0, nullptr) < 0;
    if (!will_be_told) {
        retry_.start(read_again_after);
    }
}

std::string for_log(std::string text) {
    std::ranges::replace(text, '\n', ' ');
    return text;
}

}  // namespace ledd::mqtt
