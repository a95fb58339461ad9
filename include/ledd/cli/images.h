// From an image file to frames. A file that cannot be used throws InvalidInput.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>

#include "ledd/cli/daemon.h"

namespace ledd::cli {

/// R, G, B and alpha, row by row from the top left.
struct Bitmap {
    /// All clear. Refuses a size past the limit before it allocates.
    Bitmap(std::size_t columns, std::size_t rows);

    std::size_t width;
    std::size_t height;
    Bytes rgba;
};

using OnBitmap = std::function<void(const Bitmap&, std::chrono::milliseconds delay)>;

/// Passes on each picture of a PNG, JPEG or GIF. Returns how often the file asks to be played; 0 is
/// for ever.
std::uint32_t decode_image(std::string_view file, const OnBitmap& on_bitmap);
std::uint32_t decode_gif(std::string_view file, const OnBitmap& on_bitmap);

/// Cameras store a picture as the sensor saw it, and note in its Exif data how they were held. As
/// in viewers, a note that makes no sense is ignored.
Bitmap turn_upright(Bitmap stored, std::string_view jpeg);

enum class Fit {
    contain,  ///< All of the picture, with dark margins.
    cover,    ///< All of the matrix, with the picture's edges cut off.
    stretch,
};

/// RGB. Each pixel is the mean of the area that it stands for, and what is transparent is dark.
Bytes resample(const Bitmap& bitmap, std::size_t width, std::size_t height, Fit fit);

/// For pixels of 1, 3 or 4 channels: one takes the brightest component, and white stays off.
void convert_rgb(const Bytes& rgb, std::size_t channels, Bytes& frame);

}  // namespace ledd::cli
