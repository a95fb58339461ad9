// All running chains, and the move from one config to the next.
#pragma once

#include <algorithm>
#include <memory>
#include <string_view>
#include <vector>

#include "ledd/daemon/chain.h"
#include "ledd/daemon/state_file.h"

namespace ledd::daemon {

/// "CHAIN" or "CHAIN/SEGMENT", taken apart.
struct Address {
    explicit Address(std::string_view name)
        : chain(name.substr(0, name.find('/'))),
          segment(name.substr(std::min(chain.size() + 1, name.size()))) {}

    std::string_view chain;
    std::string_view segment;
};

class ChainSet {
public:
    explicit ChainSet(const Context& context) : context_(context) {}
    ChainSet(const ChainSet&) = delete;
    ChainSet& operator=(const ChainSet&) = delete;
    /// Stops all chains at once, each as its `on_stop` says.
    ~ChainSet();

    /// A chain whose hardware cannot be opened keeps trying by itself.
    void start(const config::Config& config, const SavedState& saved);

    /// Throws hw::Error if hardware that is new to this config cannot be opened. The old chains
    /// then run on. `saved` is for chains that are new. After HalfReloaded, the event loop ends.
    void apply(const config::Config& config, const SavedState& saved);

    /// Blocks, for a few seconds at the most, until every chain has sent its picture or failed to.
    void await_all();

    Chain* find(std::string_view name) const;
    const std::vector<std::unique_ptr<Chain>>& all() const { return chains_; }

private:
    using Drivers = std::map<std::string, std::unique_ptr<output::Driver>>;

    Drivers swap_hardware(const config::Config& config);
    void move_to(const config::Config& config,
                 std::map<std::string, std::unique_ptr<Chain>>& by_name, Drivers& drivers);
    std::unique_ptr<output::Driver> open(const config::Chain& chain) const;

    const Context& context_;
    std::vector<std::unique_ptr<Chain>> chains_;
};

}  // namespace ledd::daemon
