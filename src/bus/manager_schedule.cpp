#include "ledd/base/text.h"
#include "manager_members.h"

namespace ledd::bus::manager {
namespace {

void add_action(const config::Action& action, Value& value) {
    value.entry("summary", "s", printable(schedule::describe(action)));
    if (action.preset.empty()) {
        value.entry("chains", "as", action.chains);
    } else {
        value.entry("preset", "s", printable(action.preset));
    }
    if (!action.color.empty()) {
        value.entry("color", "s", printable(action.color));
    }
    if (action.on) {
        value.entry("on", "b", *action.on);
    }
    if (action.brightness) {
        value.entry("brightness", "d", *action.brightness);
    }
    value.entry("fade_ms", "u", milliseconds_of(action.fade));
}

}  // namespace

void coming_events(const Daemon& daemon, Value& value) {
    value.container('a', "a{sv}", [&] {
        for (const schedule::Event& event : daemon.scheduler().coming()) {
            value.container('a', "{sv}", [&] {
                value.entry("time", "s", schedule::iso_time(event.time));
                value.entry("at", "s", printable(event.entry->at));
                add_action(event.entry->action, value);
            });
        }
    });
}

}  // namespace ledd::bus::manager
