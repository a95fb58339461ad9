#include "ledd/daemon/chain_set.h"

#include <algorithm>
#include <utility>

#include "ledd/base/log.h"

namespace ledd::daemon {
namespace {

bool same_hardware(const config::Chain& a, const config::Chain& b) {
    const auto same_chips = [](const config::Stage& x, const config::Stage& y) {
        return x.chip == y.chip && x.count == y.count;
    };
    return a.wiring == b.wiring && std::ranges::equal(a.cascade, b.cascade, same_chips);
}

bool same_pixels(const config::Chain& a, const config::Chain& b) {
    return a.pixels() == b.pixels() && a.channels_per_pixel() == b.channels_per_pixel();
}

/// Whether a running chain's worker can carry on under the new config.
bool carries_on(const Chain* running, const config::Chain& next) {
    return running != nullptr && same_hardware(running->config(), next) &&
           same_pixels(running->config(), next);
}

output::Look first_look(const config::Chain& chain, const SavedState& saved) {
    if (const auto snapshot = saved.find(chain.name);
        chain.on_start.kind == config::OnStart::Kind::restore && snapshot != saved.end()) {
        return restored_look(chain, snapshot->second);
    }
    output::Look look = dark_look(chain);
    if (chain.on_start.kind == config::OnStart::Kind::color) {
        const render::View whole = render::views_of(chain).front();
        look.scene.set_frame(render::Scene::base, whole,
                             look.scene.filled(whole, chain.on_start.color));
    }
    return look;
}

}  // namespace

ChainSet::~ChainSet() {
    for (const auto& chain : chains_) {
        chain->stop(chain->config().on_stop);
    }
}

// Every chain joins its supply before any is lit, so that all of the chips' own current counts.
void ChainSet::start(const config::Config& config, const SavedState& saved) {
    context_.supplies.configure(config);
    for (const config::Chain& chain : config.chains) {
        chains_.push_back(std::make_unique<Chain>(context_, chain, first_look(chain, saved)));
        chains_.back()->attach(nullptr);
    }
    for (const auto& chain : chains_) {
        chain->resend();
    }
}

void ChainSet::apply(const config::Config& config, const SavedState& saved) {
    Drivers drivers = swap_hardware(config);
    context_.supplies.configure(config);

    std::vector<std::unique_ptr<Chain>> before = std::exchange(chains_, {});
    std::vector<Chain*> changed;
    for (const config::Chain& next : config.chains) {
        const auto old = std::ranges::find_if(
            before, [&](const auto& chain) { return chain && chain->config().name == next.name; });
        const bool is_new = old == before.end();
        Chain& chain = *chains_.emplace_back(
            is_new ? std::make_unique<Chain>(context_, next, first_look(next, saved))
                   : std::move(*old));
        if (!is_new && chain.config() == next) {
            continue;
        }
        if (!is_new) {
            chain.reconfigure(next);
        }
        if (const auto driver = drivers.find(next.name); driver != drivers.end()) {
            chain.attach(std::move(driver->second));
        }
        changed.push_back(&chain);
    }
    for (Chain* chain : changed) {
        chain->resend();
    }
}

/// Opens what is new, and blanks and releases what is no longer wanted. Whatever is free is opened
/// first, so that most mistakes are found before any chain has gone dark.
ChainSet::Drivers ChainSet::swap_hardware(const config::Config& config) {
    std::vector<Chain*> retiring;
    for (const auto& chain : chains_) {
        const auto next =
            std::ranges::find(config.chains, chain->config().name, &config::Chain::name);
        if (next == config.chains.end() || !carries_on(chain.get(), *next)) {
            retiring.push_back(chain.get());
        }
    }

    Drivers drivers;
    std::vector<const config::Chain*> blocked;
    for (const config::Chain& next : config.chains) {
        try {
            if (!carries_on(find(next.name), next)) {
                drivers.emplace(next.name, open(next));
            }
        } catch (const hw::Busy&) {
            blocked.push_back(&next);
        }
    }

    for (Chain* chain : retiring) {
        chain->stop(config::OnStop::off);
    }
    for (Chain* chain : retiring) {
        chain->detach();
    }
    try {
        for (const config::Chain* next : blocked) {
            drivers.emplace(next->name, open(*next));
        }
    } catch (const hw::Error&) {
        drivers.clear();
        for (Chain* chain : retiring) {
            chain->attach(nullptr);
            chain->resend();
        }
        await_all();
        throw;
    }
    return drivers;
}

std::unique_ptr<output::Driver> ChainSet::open(const config::Chain& chain) const {
    try {
        return output::make_driver(chain, context_.board.open(chain));
    } catch (const hw::Busy& error) {
        throw hw::Busy(fmt::format("{}: {}", chain.name, error.what()));
    } catch (const hw::Error& error) {
        throw hw::Error(fmt::format("{}: {}", chain.name, error.what()));
    }
}

void ChainSet::await_all() {
    const Time deadline = current_time() + std::chrono::seconds(3);
    for (const auto& chain : chains_) {
        chain->await(deadline);
    }
}

Chain* ChainSet::find(std::string_view name) const {
    const auto found = std::ranges::find_if(
        chains_, [&](const auto& chain) { return chain->config().name == name; });
    return found != chains_.end() ? found->get() : nullptr;
}

}  // namespace ledd::daemon
