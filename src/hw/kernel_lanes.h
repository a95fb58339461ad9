#pragma once

#include <memory>

#include "ledd/hw/port.h"

namespace ledd::hw {

/// Lines that the kernel writes, standing in for registers. Logs `reason`, and the rate that
/// results.
std::unique_ptr<PacedLines> pace_kernel_lines(std::unique_ptr<OutputLines> lines,
                                              const config::Chain& chain, std::string_view reason);

}  // namespace ledd::hw
