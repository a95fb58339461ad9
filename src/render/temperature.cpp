#include <algorithm>
#include <array>
#include <cmath>

#include "ledd/render/color.h"

namespace ledd::render {

Color color_of_temperature(unsigned kelvin) {
    // Krystek's fit of the Planckian locus in CIE 1960 (u, v), for 1,000 to 15,000 K.
    const double t = kelvin;
    const double u = (0.860117757 + 1.54118254e-4 * t + 1.28641212e-7 * t * t) /
                     (1 + 8.42420235e-4 * t + 7.08145163e-7 * t * t);
    const double v = (0.317398726 + 4.22806245e-5 * t + 4.20481691e-8 * t * t) /
                     (1 - 2.89741816e-5 * t + 1.61456053e-7 * t * t);

    // To CIE XYZ with Y at 1, and from there to sRGB.
    const double x = 1.5 * u / v;
    const double z = (2 - u / 2 - 5 * v) / v;
    const std::array<double, 3> linear{3.2406 * x - 1.5372 - 0.4986 * z,
                                       -0.9689 * x + 1.8758 + 0.0415 * z,
                                       0.0557 * x - 0.2040 + 1.0570 * z};
    const auto encoded = [&linear](std::size_t channel) {
        const double light = std::max(linear[channel], 0.0) / std::ranges::max(linear);
        const double value =
            light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
        return static_cast<std::uint8_t>(std::lround(255 * value));
    };
    return {.red = encoded(0), .green = encoded(1), .blue = encoded(2)};
}

}  // namespace ledd::render
