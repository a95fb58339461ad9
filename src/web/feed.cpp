#include "feed.h"

#include <fmt/core.h>
#include <gnutls/gnutls.h>

#include <algorithm>
#include <chrono>
#include <new>
#include <nlohmann/json.hpp>
#include <utility>

#include "http.h"
#include "ledd/base/file.h"
#include "ledd/client/snapshot.h"

namespace ledd::web {
namespace {

using client::Snapshot;

constexpr std::chrono::milliseconds refresh_interval{50};
/// A larger picture is sent as every second, third, ... pixel.
constexpr std::size_t max_preview_pixels = 128 * 64;

std::int64_t present_second() {
    return std::chrono::floor<std::chrono::seconds>(current_time().time_since_epoch()).count();
}

std::string to_base64(client::Bytes& bytes) {
    const gnutls_datum_t plain{bytes.data(), static_cast<unsigned>(bytes.size())};
    gnutls_datum_t encoded{};
    if (gnutls_base64_encode2(&plain, &encoded) < 0) {
        throw std::bad_alloc();
    }
    std::string text(reinterpret_cast<const char*>(encoded.data), encoded.size);
    gnutls_free(encoded.data);
    return text;
}

std::string picture_json(const std::string& name, const client::Shape& shape,
                         const client::Bytes& shown) {
    std::size_t step = 1;
    const auto thinned = [&step](std::size_t length) { return (length + step - 1) / step; };
    while (thinned(shape.width) * thinned(shape.height) > max_preview_pixels) {
        ++step;
    }
    client::Bytes kept;
    for (std::size_t y = 0; y < shape.height; y += step) {
        for (std::size_t x = 0; x < shape.width; x += step) {
            const std::uint8_t* const pixel = &shown[(y * shape.width + x) * shape.channels];
            kept.insert(kept.end(), pixel, pixel + shape.channels);
        }
    }
    return Snapshot{{"name", name},
                    {"width", thinned(shape.width)},
                    {"height", thinned(shape.height)},
                    {"channels", shape.channels},
                    {"base64", to_base64(kept)}}
        .dump();
}

}  // namespace

Feed::Feed(sd_event* loop, DaemonLink& daemon)
    : loop_(loop),
      daemon_(daemon),
      first_reader_(loop, [this] { tick(); }),
      topics_([this] { first_reader_.ring(); }),
      tick_(loop, [this] { tick(); }),
      refresh_(loop, [this] { refresh(); }) {}

// Currents and counters send no signal, so they are read each second. The `draw` event always
// differs, which is how a page that has gone is noticed.
void Feed::tick() {
    if (!topics_.has_readers()) {
        signals_.reset();
        refresh_.stop();
        shapes_.clear();
        topics_.forget("");
        return;
    }
    tick_.start(std::chrono::seconds(1));
    if (!signals_ || sd_bus_is_open(signals_.get()) <= 0) {
        listen_to_signals();
    }
    state_is_stale_ = true;
    refresh();
    topics_.publish("draw", history_.json(present_second()));
}

/// If it fails, so does the next refresh, which tells the pages why.
void Feed::listen_to_signals() {
    const auto heard = [](sd_bus_message* signal, void* feed, sd_bus_error*) noexcept {
        static_cast<Feed*>(feed)->hear(signal);
        return 0;
    };
    sd_bus* bus = nullptr;
    const int opened = daemon_.user_bus() ? sd_bus_open_user(&bus) : sd_bus_open_system(&bus);
    signals_.reset(bus);
    if (opened < 0 || sd_bus_attach_event(bus, loop_, SD_EVENT_PRIORITY_NORMAL) < 0 ||
        sd_bus_add_match(bus, nullptr, "type='signal',sender='io.ledd1',path_namespace='/io/ledd1'",
                         heard, this) < 0 ||
        sd_bus_add_match(bus, nullptr, "type='signal',member='NameOwnerChanged',arg0='io.ledd1'",
                         heard, this) < 0) {
        signals_.reset();
    }
    shapes_.clear();
}

void Feed::hear(sd_bus_message* signal) {
    if (sd_bus_message_is_signal(signal, nullptr, "PictureChanged") > 0) {
        stale_pictures_.insert(base_name(sd_bus_message_get_path(signal)));
    } else {
        state_is_stale_ = true;
    }
    if (sd_bus_message_is_signal(signal, nullptr, "NameOwnerChanged") > 0) {
        shapes_.clear();
    }
    if (!refresh_.running()) {
        refresh_.start(next_refresh_ - current_time());
    }
}

void Feed::refresh() {
    try {
        daemon_.use([this](client::Client& client) {
            if (state_is_stale_) {
                publish_state(client);
            }
            publish_pictures(client);
        });
    } catch (const Refusal& refusal) {
        shapes_.clear();
        topics_.publish("state", Snapshot{{"error", refusal.what()}}.dump());
    }
    state_is_stale_ = false;
    stale_pictures_.clear();
    next_refresh_ = current_time() + refresh_interval;
}

void Feed::publish_state(client::Client& client) {
    Snapshot state = client::snapshot_daemon(client);
    history_.record(present_second(), state.at("supplies"));

    // The larger part, which hardly changes.
    Snapshot catalogue;
    for (const char* key : {"effects", "palettes", "fonts", "kelvin_range"}) {
        catalogue[key] = std::move(state[key]);
        state.erase(key);
    }
    topics_.publish("catalogue", catalogue.dump());
    topics_.publish("state", state.dump());

    std::map<std::string, client::Shape> shapes;
    const auto note_shape = [&shapes](const Snapshot& light) {
        shapes[light.at("name").get<std::string>()] = {
            light.at("width").get<std::size_t>(), light.at("height").get<std::size_t>(),
            light.at("channels_per_pixel").get<std::size_t>()};
    };
    for (const Snapshot& chain : state.at("chains")) {
        note_shape(chain);
        std::ranges::for_each(chain.at("segments"), note_shape);
    }
    const auto same = [](const auto& one, const auto& other) {
        return one.first == other.first && one.second.width == other.second.width &&
               one.second.bytes() == other.second.bytes();
    };
    if (!std::ranges::equal(shapes, shapes_, same)) {
        shapes_ = std::move(shapes);
        topics_.forget("picture ");
        for (const auto& [name, shape] : shapes_) {
            stale_pictures_.insert(name);
        }
    }
}

void Feed::publish_pictures(client::Client& client) {
    for (const auto& [name, shape] : shapes_) {
        if (stale_pictures_.contains(name.substr(0, name.find('/')))) {
            const client::Bytes shown = client.shown(client.chain(name));
            // Another size means a reload, whose signal is on its way.
            if (shown.size() == shape.bytes()) {
                topics_.publish("picture " + name, picture_json(name, shape, shown));
            }
        }
    }
}

}  // namespace ledd::web
