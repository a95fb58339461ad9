// Pixel chips with a clock pin and a data pin.
#include "ledd/chips/clocked.h"

#include <array>

#include "kinds.h"
#include "serial.h"

namespace ledd {

config::Hookup config::Clocked::hookup() const {
    return protocols::hookup_of(serial);
}

namespace protocols {
namespace {

class StartBitEncoder final : public Encoder {
public:
    explicit StartBitEncoder(std::size_t bytes) : bytes_(bytes) {}

    std::span<const std::uint8_t> encode(Levels levels) override {
        chips::clocked::encode(levels.narrow, bytes_);
        return bytes_;
    }

    // A chip that is within its word would take up to a word of the start frame as data, and the
    // rest would be too few zeros.
    std::span<const std::uint8_t> preamble() const override { return word_of_zeros; }

private:
    static constexpr std::array<std::uint8_t, 3> word_of_zeros{};

    std::vector<std::uint8_t> bytes_;
};

class ClockedProtocol final : public Protocol {
public:
    std::size_t frame_bytes(const chips::Chip& /*chip*/, std::size_t outputs) const override {
        return chips::clocked::encoded_bytes(outputs);
    }

    bool needs_unbroken_frame(const chips::Chip& /*chip*/) const override { return false; }

    std::vector<power::Finding> review_clock(const config::Chain& chain) const override {
        return review_spi_clock(chain);
    }

    std::unique_ptr<Encoder> make_encoder(const config::Chain& chain) const override {
        return std::make_unique<StartBitEncoder>(frame_bytes(chain.chip(), chain.outputs()));
    }
};

}  // namespace

const Protocol& clocked() {
    static const ClockedProtocol protocol;
    return protocol;
}

}  // namespace protocols
}  // namespace ledd
