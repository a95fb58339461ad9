// How a chain is connected to the board. Only combinations that can work have a type.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "ledd/chips/words.h"

namespace ledd::config {

struct Line {
    std::variant<std::string, unsigned> id;  ///< A name, or an offset on `chip`.
    std::string chip;                        ///< A label or a path; empty to search every chip.
    bool operator==(const Line&) const = default;
};

struct Spi {
    std::string device;
    std::uint32_t speed_hz = 0;
    std::uint8_t mode = 0;
    bool chip_select = false;  ///< A gate keeps the bus's other traffic from this chain.
    bool operator==(const Spi&) const = default;
};

struct BitBang {
    Line data;
    Line clock;
    bool operator==(const BitBang&) const = default;
};

/// Where clock and data come from.
using Serial = std::variant<Spi, BitBang>;

struct TiedLow {
    bool operator==(const TiedLow&) const = default;
};

struct Pwm {
    std::string chip;  ///< The device behind a pwmchip ("1f00098000.pwm"), or "pwmchipN".
    unsigned channel = 0;
    std::uint32_t frequency_hz = 2000;
    bool operator==(const Pwm&) const = default;
};

struct Scan {
    enum class Select { address, line_per_row };

    unsigned rows = 0;
    Select select = Select::address;
    std::vector<Line> lines;  ///< The lowest address bit, or the first row, first.
    bool active_low = false;
    /// Where one scan row lights several lines of the matrix: the pixels that the cascade passes in
    /// one line before it moves on to the next. 0 is the matrix's width.
    unsigned block_pixels = 0;
    bool operator==(const Scan&) const = default;
};

/// Enable is pulsed, for grey (depth above 1), for scanned rows, or both.
struct Multiplexed {
    Line enable;
    unsigned depth = 1;
    std::optional<Scan> scan;
    double refresh_hz = 200;  ///< The rate aimed at.
    bool operator==(const Multiplexed&) const = default;
};

/// The electrical levels of a chain's wires, one bit for each role.
using Pins = std::uint64_t;

namespace pin {
inline constexpr Pins data = 1U << 0U;
inline constexpr Pins clock = 1U << 1U;
inline constexpr Pins latch = 1U << 2U;
inline constexpr Pins enable = 1U << 3U;  ///< High is off.
inline constexpr unsigned first_row_bit = 4;
}  // namespace pin

struct Role {
    Pins pin;
    Line line;
    std::string name;  ///< For a person who wires it: "latch", "row 0".
};

/// What a wiring takes of the board. It points into the wiring.
struct Hookup {
    const Spi* spi = nullptr;
    const Pwm* pwm = nullptr;
    std::vector<Role>
        lines;       ///< Enable comes first: it holds the outputs off while the rest settle.
    Pins wires = 0;  ///< The roles that have a wire, whichever device drives it.
    Pins idle = pin::enable;  ///< The levels to start with: outputs off, and no row driven.
    Pins inverted_lines = 0;  ///< An inverter follows, and the line is written upside down.
    Pins inverted_data = 0;   ///< An inverter follows, and the encoder has allowed for it.
};

/// What light a wiring can make.
struct Abilities {
    unsigned max_level = 255;
    unsigned scan_rows = 1;
    bool can_dim = true;
    bool dims_by_enable = false;
    bool refreshed = false;  ///< The picture lasts only while ledd repeats it.
};

// Each kind of wiring answers for itself. The answers that are not here are in src/protocols/.

struct OneWire {
    Spi spi;

    Hookup hookup() const;
    Abilities abilities() const { return {}; }
    bool operator==(const OneWire&) const = default;
};

struct Clocked {
    Serial serial;
    bool fine_steps = false;  ///< The chips' brightness field multiplies their levels.

    Hookup hookup() const;
    Abilities abilities() const {
        return {.max_level = fine_steps ? chips::words::max_fine_level : 255};
    }
    bool operator==(const Clocked&) const = default;
};

struct Latched {
    Serial serial;
    Line latch;
    std::variant<TiedLow, Line, Pwm, Multiplexed> enable;
    bool invert_data = false;    ///< An inverter sits between the board and the first chip.
    bool invert_enable = false;  ///< And between the board and the enable pin.

    Hookup hookup() const;
    Abilities abilities() const {
        const auto* pulsed = std::get_if<Multiplexed>(&enable);
        return {.max_level = pulsed != nullptr ? (1U << pulsed->depth) - 1 : 1,
                .scan_rows = pulsed != nullptr && pulsed->scan ? pulsed->scan->rows : 1,
                .can_dim = pulsed != nullptr || std::holds_alternative<Pwm>(enable),
                .dims_by_enable = true,
                .refreshed = pulsed != nullptr};
    }
    bool operator==(const Latched&) const = default;
};

using Wiring = std::variant<OneWire, Clocked, Latched>;

inline Hookup hookup_of(const Wiring& wiring) {
    return std::visit([](const auto& kind) { return kind.hookup(); }, wiring);
}

inline Abilities abilities_of(const Wiring& wiring) {
    return std::visit([](const auto& kind) { return kind.abilities(); }, wiring);
}

/// The SPI device that a wiring uses, or null.
inline const Spi* spi_of(const Wiring& wiring) {
    return hookup_of(wiring).spi;
}

/// What drives enable, if the wiring has that pin and it is of this kind; otherwise null.
template <typename Kind>
const Kind* enable_of(const Wiring& wiring) {
    const auto* latched = std::get_if<Latched>(&wiring);
    return latched != nullptr ? std::get_if<Kind>(&latched->enable) : nullptr;
}

}  // namespace ledd::config
