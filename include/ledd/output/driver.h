// Puts levels on a chain's pins.
#pragma once

#include <memory>

#include "ledd/base/levels.h"
#include "ledd/config/description.h"
#include "ledd/hw/port.h"

namespace ledd::output {

/// Whatever touches the pins may throw hw::Error.
class Driver {
public:
    virtual ~Driver() = default;

    /// Gives the calling thread the priority that this driver needs. Returns false if refused.
    virtual bool prioritize_thread() { return true; }

    /// Returns once the LEDs show it. `duty`, 0 to 1, dims shift registers by their enable pin.
    virtual void show(Levels levels, double duty) = 0;

    /// Whether the picture lasts only while refresh() is called over and over.
    virtual bool needs_refresh() const { return false; }
    virtual void refresh() {}
    virtual double refresh_hz() const { return 0; }

    /// The share of the time that outputs can be lit; the rest goes on shifting and switching.
    virtual double lit_share() const { return 1; }
};

std::unique_ptr<Driver> make_driver(const config::Chain& chain, hw::Port port);

/// Turns every output off.
void blank(Driver& driver, const config::Chain& chain);

}  // namespace ledd::output
