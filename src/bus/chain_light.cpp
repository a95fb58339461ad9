// The members of io.ledd1.Chain that treat it as a light: Apply, On, Brightness, and their signals.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <set>
#include <utility>

#include "chain_methods.h"
#include "ledd/base/text.h"

namespace ledd::bus {
namespace chain {
namespace {

using daemon::Adjustment;

struct Key {
    std::string_view name;
    const char* signature;
    const char* meaning;
    void (*read)(Call&, Adjustment&);
};

// clang-format off
constexpr std::array<Key, 6> keys{{
    {"on", "b", "a boolean", [](Call& call, Adjustment& to) { to.on = call.flag(); }},
    {"brightness", "d", "a double from 0 to 1", [](Call& call, Adjustment& to) { to.brightness = call.real(); }},
    {"color", "s", "a string", [](Call& call, Adjustment& to) { to.color = call.text(); }},
    {"effect", "s", "a string", [](Call& call, Adjustment& to) { to.effect = call.text(); }},
    {"parameters", "a{ss}", "a dictionary of strings", [](Call& call, Adjustment& to) { to.parameters = call.parameters(); }},
    {"fade_ms", "u", "an unsigned number", [](Call& call, Adjustment& to) { to.fade = std::chrono::milliseconds(call.u32()); }},
}};
// clang-format on

/// Reads the variant that comes next.
void read_key(std::string_view name, Call& call, Adjustment& adjustment) {
    const auto* const key = std::ranges::find(keys, name, &Key::name);
    if (key == keys.end()) {
        std::vector<std::string> names;
        std::ranges::transform(keys, std::back_inserter(names),
                               [](const Key& each) { return std::string(each.name); });
        throw InvalidInput(
            fmt::format("there is no key {}: expected {}", quote(name), join(names, ", ")));
    }
    if (call.variant_type() != key->signature) {
        throw InvalidInput(fmt::format("{} is {} ({}), not {}", name, key->meaning, key->signature,
                                       call.variant_type()));
    }
    call.each('v', key->signature, [&] { key->read(call, adjustment); });
}

void set_key(std::string_view name, ChainObject& object, Call& call) {
    Adjustment adjustment;
    read_key(name, call, adjustment);
    object.chain.adjust(object.view, adjustment);
}

}  // namespace

void apply(ChainObject& object, Call& call) {
    Adjustment adjustment;
    std::set<std::string_view> given;
    call.each('a', "{sv}", [&] {
        call.each('e', "sv", [&] {
            const std::string_view name = call.text();
            read_key(name, call, adjustment);
            if (!given.insert(name).second) {
                throw InvalidInput(fmt::format("{} is given twice", name));
            }
        });
    });
    object.chain.adjust(object.view, adjustment);
}

void set_brightness(ChainObject& object, Call& call) {
    set_key("brightness", object, call);
}

void set_on(ChainObject& object, Call& call) {
    set_key("on", object, call);
}

}  // namespace chain

std::vector<const char*> reread_light(ChainObject& object) {
    const daemon::Reading old = std::exchange(object.reading, object.chain.read(object.index));
    const daemon::Cue old_cue = std::exchange(object.cue, object.chain.cue());
    const daemon::Reading& now = object.reading;
    std::vector<const char*> changed;
    const auto compare = [&](const char* property, const auto& before, const auto& after) {
        if (before != after) {
            changed.push_back(property);
        }
    };
    compare("On", old.on, now.on);
    compare("Brightness", old.brightness, now.brightness);
    compare("Color", old.color, now.color);
    compare("Kelvin", old.kelvin, now.kelvin);
    compare("EffectName", old.effect.name, now.effect.name);
    compare("EffectParameters", old.effect.parameters, now.effect.parameters);
    compare("Fades", old.fades, now.fades);
    compare("Preset", old_cue.preset, object.cue.preset);
    compare("Playlist", old_cue.playlist, object.cue.playlist);
    return changed;
}

}  // namespace ledd::bus
