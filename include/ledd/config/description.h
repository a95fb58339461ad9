// A validated config, as plain data.
#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ledd/chips/chip.h"
#include "ledd/config/network.h"
#include "ledd/config/schedule.h"
#include "ledd/config/wiring.h"

namespace ledd::config {

struct Supply {
    std::string name;
    std::optional<double> volts;
    std::optional<double> max_ma;
    bool operator==(const Supply&) const = default;
};

/// The four circuits around a chip that has drive modes.
enum class Drive {
    constant_current,
    constant_voltage,
    external_constant_current,
    external_constant_voltage,
};

/// What an output drives. Each list is empty, or has one value for all outputs, or one for each.
struct Leds {
    std::vector<double> forward_volts;
    std::vector<double> series_ohms;
    double drop_volts = 0;  ///< Across anything else in series: a diode, a row's transistor.
    bool operator==(const Leds&) const = default;
};

struct Cooling {
    const chips::Package* package = nullptr;  ///< Null if not given.
    std::optional<double> celsius_per_watt;   ///< In place of the package's.
    std::optional<double> heat_sink_celsius_per_watt;
    double junction_celsius = 150;
    bool operator==(const Cooling&) const = default;
};

/// A run of like chips in a cascade.
struct Stage {
    const chips::Chip* chip = nullptr;
    std::size_t count = 1;
    std::vector<double>
        rext_ohms;  ///< Empty if not given; one for each output if it has drive modes.
    double vdd_volts = 5;
    std::vector<unsigned> skip_outputs;  ///< Of each chip: outputs with no LED.
    Drive drive = Drive::constant_current;
    std::optional<double> dropper_ohms;
    Leds leds;
    Cooling cooling;
    bool operator==(const Stage&) const = default;
};

/// Like matrices, wired one after the other: from the top left, across and then down.
struct Tiles {
    std::size_t columns = 1;
    std::size_t rows = 1;
    bool serpentine = false;  ///< Every second row of tiles is taken from the right.
    bool operator==(const Tiles&) const = default;
};

inline constexpr std::uint32_t no_pixel = 0xffff'ffff;

/// Width and height are those of all tiles, as wired; a quarter turn swaps them in the frame.
struct Matrix {
    std::size_t width = 0;
    std::size_t height = 0;
    bool serpentine = false;
    unsigned rotation = 0;  ///< Degrees clockwise.
    bool flip_x = false;
    bool flip_y = false;
    Tiles tiles;
    /// Unless empty, the pixel at each place, line by line; or no_pixel.
    std::vector<std::uint32_t> map;

    std::size_t tile_width() const { return width / tiles.columns; }
    std::size_t tile_height() const { return height / tiles.rows; }
    bool operator==(const Matrix&) const = default;
};

/// Pixels that are wired, but are no part of the picture and stay dark.
struct Spare {
    std::size_t start = 0;
    std::size_t end = 0;
    std::size_t between_lines = 0;  ///< Of a tile.
    bool operator==(const Spare&) const = default;
};

struct Segment {
    std::string name;
    std::size_t first = 0;
    std::size_t count = 0;
    bool reversed = false;
    bool operator==(const Segment&) const = default;
};

/// How an RGBW pixel's white LED takes up the white in an RGB colour.
enum class WhiteRule { none, replace, add };

struct Correction {
    double gamma = 1;
    std::array<double, 4> white_balance{1, 1, 1, 1};  ///< R, G, B, W
    WhiteRule white = WhiteRule::none;
    bool dither = false;
    bool operator==(const Correction&) const = default;
};

struct OnStart {
    enum class Kind { off, color, restore, preset };

    Kind kind = Kind::off;
    std::string color;
    std::string preset;  ///< Or a playlist. Only the daemon knows whether it exists.
    bool operator==(const OnStart&) const = default;
};

enum class OnStop { off, keep };

struct Chain {
    std::string name;
    std::vector<Stage> cascade;  ///< From the board outward; one protocol throughout.
    Wiring wiring;
    std::string supply;  ///< Empty if it names none.
    /// The colour on each output of a pixel, such as "GRB". Empty where a pixel is one output.
    std::string color_order;
    Correction correction;
    double brightness = 1;
    std::optional<Matrix> matrix;
    Spare spare;
    std::vector<Segment> segments;
    std::vector<Input> inputs;
    OnStart on_start;
    OnStop on_stop = OnStop::off;
    std::optional<std::chrono::milliseconds> refresh;
    std::optional<double> led_volts;  ///< The chain's own, or else its supply's.
    double ambient_celsius = 25;
    bool level_shifter = false;
    /// Of a span: the chains that show its picture, in its order. `cascade` is all of theirs.
    std::vector<Chain> parts;

    bool operator==(const Chain&) const = default;

    /// Outputs of all the chips, with or without an LED.
    std::size_t outputs() const {
        std::size_t total = 0;
        for (const Stage& stage : cascade) {
            total += stage.count * stage.chip->outputs;
        }
        return total;
    }

    unsigned scan_rows() const { return abilities_of(wiring).scan_rows; }

    /// What the chips are told is a list of levels: one for each output, nearest chip first, and
    /// all of that again for each scan row. A level runs from 0 to max_level().
    std::size_t levels() const { return outputs() * scan_rows(); }

    unsigned max_level() const { return abilities_of(wiring).max_level; }

    std::size_t channels_per_pixel() const { return color_order.empty() ? 1 : color_order.size(); }

    /// Outputs left over after the last whole pixel of a scan row stay off.
    std::size_t wired_pixels() const {
        std::size_t used = outputs();
        for (const Stage& stage : cascade) {
            used -= stage.count * stage.skip_outputs.size();
        }
        return used / channels_per_pixel() * scan_rows();
    }

    /// Of the picture.
    std::size_t pixels() const {
        return matrix ? matrix->width * matrix->height : wired_pixels() - spare.start - spare.end;
    }

    std::size_t frame_bytes() const { return pixels() * channels_per_pixel(); }

    bool can_dim() const { return abilities_of(wiring).can_dim; }

    /// The chip nearest to the board. All of a cascade speak its protocol.
    const chips::Chip& chip() const { return *cascade.front().chip; }
};

/// The chains that have wires and a supply: a span's parts, or else the chain itself.
inline std::span<const Chain> wired_parts(const Chain& chain) {
    return chain.parts.empty() ? std::span(&chain, 1) : chain.parts;
}

struct Config {
    std::vector<Supply> supplies;
    std::vector<Chain> chains;
    std::vector<const chips::Chip*> own_chips;
    Network network;
    Schedule schedule;
    std::vector<std::string> font_dirs;
    bool operator==(const Config&) const = default;
};

/// The config as it is wired: each span's parts stand in its place.
inline Config as_wired(Config config) {
    std::vector<Chain> wired;
    for (const Chain& chain : config.chains) {
        const std::span<const Chain> parts = wired_parts(chain);
        wired.insert(wired.end(), parts.begin(), parts.end());
    }
    config.chains = std::move(wired);
    return config;
}

}  // namespace ledd::config
