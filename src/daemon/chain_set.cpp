#include "ledd/daemon/chain_set.h"

#include <algorithm>
#include <cerrno>
#include <exception>
#include <new>
#include <utility>

#include "ledd/base/error.h"
#include "ledd/base/log.h"
#include "ledd/base/resources.h"
#include "ledd/daemon/errors.h"

namespace ledd::daemon {
namespace {

bool same_hardware(const config::Chain& a, const config::Chain& b) {
    const auto same_chips = [](const config::Stage& x, const config::Stage& y) {
        return x.chip == y.chip && x.count == y.count;
    };
    const auto same_part = [](const config::Chain& x, const config::Chain& y) {
        return x.name == y.name && x.supply == y.supply && same_hardware(x, y);
    };
    return a.wiring == b.wiring && std::ranges::equal(a.cascade, b.cascade, same_chips) &&
           std::ranges::equal(a.parts, b.parts, same_part);
}

bool same_pixels(const config::Chain& a, const config::Chain& b) {
    return a.pixels() == b.pixels() && a.channels_per_pixel() == b.channels_per_pixel();
}

/// Whether a running chain's worker can carry on under the new config.
bool carries_on(const Chain* running, const config::Chain& next) {
    return running != nullptr && same_hardware(running->config(), next) &&
           same_pixels(running->config(), next);
}

std::unique_ptr<Chain> make_chain(const Context& context, const config::Chain& chain,
                                  const SavedState& saved) {
    if (const auto snapshot = saved.find(chain.name);
        chain.on_start.kind == config::OnStart::Kind::restore && snapshot != saved.end()) {
        Cue cue = snapshot->second.cue;
        if (snapshot->second.configured_brightness != chain.brightness) {
            cue.preset.clear();
        }
        return std::make_unique<Chain>(context, chain, restored_look(chain, snapshot->second), cue);
    }
    output::Look look = dark_look(chain);
    if (chain.on_start.kind == config::OnStart::Kind::color) {
        look.scene.fill(render::views_of(chain).front(), chain.on_start.color);
    }
    return std::make_unique<Chain>(context, chain, std::move(look), Cue{});
}

template <typename Work>
void setting_up(const config::Chain& chain, Work work) {
    try {
        work();
    } catch (const std::bad_alloc& error) {
        throw SystemError(ENOMEM,
                          fmt::format("cannot set up chain {}: {}", chain.name, error.what()));
    }
}

/// Throws now what starting that many workers would throw later, when there is no way back.
void check_room_for_threads(std::size_t count) {
    if (count == 0) {
        return;
    }
    std::exception_ptr failure;
    start_thread("another chain", [&] {
        try {
            check_room_for_threads(count - 1);
        } catch (const std::exception&) {
            failure = std::current_exception();
        }
    }).join();
    if (failure) {
        std::rethrow_exception(failure);
    }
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
        setting_up(chain, [&] {
            chains_.push_back(make_chain(context_, chain, saved));
            chains_.back()->attach(nullptr);
        });
    }
    for (const auto& chain : chains_) {
        chain->resend();
    }
}

void ChainSet::apply(const config::Config& config, const SavedState& saved) {
    check_room_for_threads(config.chains.size() - std::min(config.chains.size(), chains_.size()));
    std::map<std::string, std::unique_ptr<Chain>> added;
    for (const config::Chain& next : config.chains) {
        if (find(next.name) == nullptr) {
            setting_up(next, [&] { added[next.name] = make_chain(context_, next, saved); });
        }
    }
    Drivers drivers = swap_hardware(config);
    try {
        move_to(config, added, drivers);
    } catch (const std::exception& error) {
        // The old hardware is released, so neither config can run. systemd starts the daemon anew.
        sd_event_exit(context_.loop, -ENOTRECOVERABLE);
        throw HalfReloaded(error.what());
    }
}

void ChainSet::move_to(const config::Config& config,
                       std::map<std::string, std::unique_ptr<Chain>>& by_name, Drivers& drivers) {
    context_.supplies.configure(config);
    for (auto& chain : std::exchange(chains_, {})) {
        const std::string name = chain->config().name;
        by_name[name] = std::move(chain);
    }
    std::vector<Chain*> changed;
    for (const config::Chain& next : config.chains) {
        Chain& chain = *chains_.emplace_back(std::move(by_name.at(next.name)));
        const auto driver = drivers.find(next.name);
        if (chain.config() == next && driver == drivers.end()) {
            continue;
        }
        setting_up(next, [&] {
            if (chain.config() != next) {
                chain.reconfigure(next);
            }
            if (driver != drivers.end()) {
                chain.attach(std::move(driver->second));
            }
        });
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
        return output::open_driver(context_.board, chain);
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
