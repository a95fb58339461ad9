#pragma once

#include <memory>

#include "ledd/hw/port.h"

namespace ledd::hw {

/// Real time, kept as the chain's wiring needs.
std::unique_ptr<Clock> make_clock(const config::Chain& chain);

/// This machine: spidev, libgpiod and sysfs PWM.
class LinuxBoard final : public Board {
public:
    Port open(const config::Chain& chain) override;
};

}  // namespace ledd::hw
