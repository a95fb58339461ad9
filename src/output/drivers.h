// One driver for each way of wiring a chain.
#pragma once

#include <memory>

#include "ledd/output/driver.h"
#include "ledd/protocols/protocol.h"

namespace ledd::output {

std::unique_ptr<Driver> make_pixel_driver(const config::Chain& chain, hw::Port port,
                                          std::unique_ptr<protocols::Encoder> encoder);
std::unique_ptr<Driver> make_latched_driver(const config::Chain& chain, hw::Port port);
std::unique_ptr<Driver> make_refreshed_driver(const config::Chain& chain, hw::Port port);
std::unique_ptr<Driver> open_span(hw::Board& board, const config::Chain& span);

}  // namespace ledd::output
