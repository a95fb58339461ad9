// One row for each chip. No other file of the daemon names one, but for the simulator's own table.
#pragma once

#include <array>

#include "ledd/chips/chip.h"

namespace ledd::chips {

inline constexpr std::array sm16704_packages{Package{"SOP8", "", 130}};
inline constexpr std::array<Dropper, 7> sm16704_droppers{
    {{5, 33}, {6, 100}, {9, 470}, {12, 1000}, {15, 1500}, {18, 2000}, {24, 3000}}};
inline constexpr Chip sm16704{
    .name = "SM16704",
    .protocol = Protocol::one_wire,
    .outputs = 4,
    .color_order = "RGBW",
    .pulses = {.zero_high = {250ns, 350ns},
               .one_high = {850ns, 950ns},
               .zero_low = {850ns, 950ns},
               .one_low = {250ns, 350ns},
               .period = {1200ns},
               .reset = 200us},
    .fixed_ma = 17,
    // No tolerance is published. This is the drift with temperature, VDD and output voltage.
    .at_5v = {.channel_ma = {17, 17, 17}, .tolerance = 0.06, .own_ma = 1.2},
    .vdd_volts = {3.0, 5.5, 5.5},
    .output_volts = {0.8, 26, 30},
    .clamp = {.volts = {4.8, 5.5},
              .typical_volts = 5.2,
              .max_ma = 20,
              .droppers = sm16704_droppers},
    .ambient_celsius = {-25, 85, 85},
    .packages = sm16704_packages,
};

inline constexpr std::array sm16716_packages{Package{"SOP16", "", 0, 0.6, 0.35}};
inline constexpr Chip sm16716{
    .name = "SM16716",
    .protocol = Protocol::clocked,
    .outputs = 3,
    .color_order = "RGB",
    .framing = Framing::start_bit,
    .usual_clock_hz = 2'000'000,  // What the datasheet vouches for on 6 m of cable.
    .min_clock_pulse = 30ns,
    .setup_time = 10ns,
    .clock_hz = {0, 30e6, 30e6},
    .rext_volts = 0.75,
    .at_5v = {.channel_ma = {0, 60, 60}, .tolerance = 0.10, .own_ma = 0.8},
    .vdd_volts = {3.3, 6, 6},
    .max_input_over_vdd = 0.5,
    .output_volts = {1.5, 26, 26},
    .max_regulating_volts = 15,
    .ambient_celsius = {-20, 80, 80},
    .own_watts = 0.025,
    .packages = sm16716_packages,
    .has_drive_modes = true,
    .note =
        "At 40 Ω the datasheet's table (14.55 to 17.78 mA) disagrees with its formula "
        "(18.75 mA). ledd uses the formula, which is the higher.",
};

inline constexpr std::array sm16705_packages{Package{"SOP16", "F", 160, 0.78},
                                             Package{"SSOP16", "FN", 160, 0.78},
                                             Package{"DIP16", "P", 85, 1.47}};
inline constexpr Chip sm16705{
    .name = "SM16705",
    .protocol = Protocol::latched,
    .outputs = 8,
    .min_enable_pulse = 500ns,
    .min_clock_pulse = 20ns,
    .setup_time = 20ns,
    .serial_out_delay = 40ns,
    .clock_hz = {0, 25e6, 25e6},
    .rext_volts = 18.76,  // Fits both 40 mA at 470 Ω and 78 mA at 240 Ω.
    .at_5v = {.channel_ma = {5, 88, 90}, .tolerance = 0.15, .own_ma = 1, .own_ma_per_ma = 0.153},
    .own_worst_factor = 18.0 / 7,
    .max_ground_ma = 720,
    .vdd_volts = {3.3, 5.5, 7},
    .output_volts = {0.7, 15, 20},
    .low_current_ma = 40,
    .low_current_volts = 0.4,
    .ambient_celsius = {-40, 85, 85},
    .packages = sm16705_packages,
};

inline constexpr std::array sm16106_packages{Package{"SSOP24", "D"}, Package{"QSOP24", "SC"},
                                             Package{"QFN24", "CN-2"}};
inline constexpr Chip sm16106{
    .name = "SM16106",
    .protocol = Protocol::latched,
    .outputs = 16,
    .min_enable_pulse = 35ns,
    .serial_out_delay = 30ns,
    .clock_hz = {0, 25e6, 30e6},
    .rext_volts = 16,
    .at_5v = {.channel_ma = {1, 32, 32}, .tolerance = 0.06, .own_ma = 1.5, .own_ma_per_ma = 0.131},
    .at_3v3 = {.channel_ma = {1, 22, 22}, .tolerance = 0.07, .own_ma = 1.2, .own_ma_per_ma = 0.139},
    .vdd_volts = {3.3, 5, 7},
    .output_volts = {1, 17, 17},
    .ambient_celsius = {-40, 85, 85},
    .packages = sm16106_packages,
};

inline constexpr std::array sm16207_packages{Package{"QSOP24", "S"}, Package{"QFN24", "N"}};
inline constexpr Chip sm16207{
    .name = "SM16207",
    .protocol = Protocol::latched,
    .outputs = 16,
    .min_enable_pulse = 35ns,
    .serial_out_delay = 33ns,
    .clock_hz = {0, 25e6, 30e6},
    .rext_volts = 19.5,
    .at_5v = {.channel_ma = {1, 32, 32},
              .tolerance = 0.055,
              .own_ma = 1.8,
              .own_ma_per_ma = 0.104,
              .input_high = 3.0 / 5},
    .at_3v3 = {.channel_ma = {1, 22, 22},
               .tolerance = 0.055,
               .own_ma = 1,
               .own_ma_per_ma = 0.113,
               .input_high = 2.4 / 3.3},
    .vdd_volts = {3.3, 5, 7},
    .output_volts = {1, 16, 17},
    .ambient_celsius = {-40, 85, 85},
    .packages = sm16207_packages,
    .note =
        "The datasheet names a double latch and ghost removal but gives no protocol for them. "
        "ledd drives the chip by its truth table.",
};

inline constexpr std::array all{&sm16704, &sm16716, &sm16705, &sm16106, &sm16207};

/// The first chip that speaks this protocol, for messages that give an example.
const Chip& example(Protocol protocol);

}  // namespace ledd::chips
