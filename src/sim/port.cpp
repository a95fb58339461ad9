// The devices of the hardware seam, as faces of one rig.
#include "ledd/sim/rig.h"

namespace ledd::sim {
namespace {

template <typename Interface>
class Face : public Interface {
public:
    explicit Face(std::shared_ptr<Rig> rig) : rig_(std::move(rig)) {}

protected:
    std::shared_ptr<Rig> rig_;
};

struct Clock : Face<hw::Clock> {
    using Face::Face;
    Time now() override { return Time(rig_->now()); }
    void wait_until(Time deadline) override { rig_->wait_until(deadline.time_since_epoch()); }
    void rest() override { rig_->rest(); }
};

struct Spi : Face<hw::SpiDevice> {
    using Face::Face;
    void write(std::span<const std::uint8_t> bytes) override { rig_->write_spi(bytes); }
    std::size_t max_transfer_bytes() const override { return rig_->max_transfer_bytes(); }
};

struct Lines : Face<hw::OutputLines> {
    using Face::Face;
    void set(hw::Pins levels) override { rig_->set_lines(levels); }
};

struct Pwm : Face<hw::PwmChannel> {
    using Face::Face;
    void set_low_time(Duration low) override { rig_->set_pwm(low); }
    Duration period() const override { return rig_->pwm_period(); }
};

}  // namespace

hw::Port make_port(const std::shared_ptr<Rig>& rig, const config::Wiring& wiring) {
    const config::Hookup hookup = config::hookup_of(wiring);
    hw::Port port;
    port.clock = std::make_unique<Clock>(rig);
    if (hookup.spi != nullptr) {
        port.spi = std::make_unique<Spi>(rig);
    }
    if (!hookup.lines.empty()) {
        port.lines = std::make_unique<Lines>(rig);
    }
    if (hookup.pwm != nullptr) {
        port.pwm = std::make_unique<Pwm>(rig);
    }
    return port;
}

}  // namespace ledd::sim
