#include "ledd/chips/lanes.h"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <random>
#include <vector>

#include "catch.h"

using namespace ledd;

TEST_CASE("a lane's bit of a plane's word is that bit of its level") {
    const std::vector<std::uint32_t> bits{1U << 27U, 1U << 7U};
    const std::vector<std::uint16_t> levels{0b100'0000'0001, 0b000'0000'0010,   // Lane 0.
                                            0b000'0000'0001, 0b100'0000'0000};  // Lane 1.
    std::vector<std::uint32_t> planes(22);
    chips::lanes::Encoder(bits, 11, false).encode(levels, planes);
    std::vector<std::uint32_t> expected(22);
    expected[0] = 0x0800'0080;
    expected[3] = 0x0800'0000;
    expected[20] = 0x0800'0000;
    expected[21] = 0x0000'0080;
    CHECK(planes == expected);
}

TEST_CASE("the vector paths make the planes of the plain one, for any pins, depth and length") {
    std::mt19937 dice(75);
    // Below 16 clocks all paths are plain, and below 32 AVX2 gives way to SSE2.
    for (const std::size_t clocks : {8, 16, 24, 32, 40, 64, 104, 256}) {
        for (unsigned depth = 1; depth <= chips::lanes::max_depth; ++depth) {
            std::vector<std::uint32_t> bits(32);
            std::ranges::generate(bits, [bit = 0U]() mutable { return 1U << bit++; });
            std::ranges::shuffle(bits, dice);
            bits.resize(1 + dice() % 18);
            const bool inverted = dice() % 2 == 0;
            CAPTURE(clocks, depth, bits, inverted);

            LevelBuffer levels(clocks * bits.size(), (1U << depth) - 1);
            levels.write([&]<typename Level>(std::span<Level> all) {
                for (Level& level : all) {
                    level = static_cast<Level>(dice() % (1U << depth));
                }
            });
            const chips::lanes::Encoder encoder(bits, depth, inverted);
            std::vector<std::uint32_t> planes(clocks * depth, 0xdeadbeef);
            std::vector<std::uint32_t> plain(planes.size());
            encoder.encode(levels, planes);
            encoder.encode_plainly(levels, plain);
            REQUIRE(planes == plain);
        }
    }
}
