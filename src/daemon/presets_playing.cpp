// Playlists on their way. One timer serves all chains, and runs only while one of them plays.
#include <algorithm>

#include "ledd/base/error.h"
#include "ledd/base/log.h"
#include "ledd/base/text.h"
#include "ledd/daemon/presets.h"

namespace ledd::daemon {

void Presets::plan_next_step() {
    std::optional<Time> next;
    for (const auto& chain : chains_.all()) {
        next = render::sooner(next, chain->cue().next_step());
    }
    if (next) {
        timer_.start(*next - current_time());
    } else {
        timer_.stop();
    }
}

// Chains that started together have the same cue, and so step together.
void Presets::take_due_steps() {
    const Time now = current_time();
    for (const auto& first : chains_.all()) {
        const Cue cue = first->cue();
        if (cue.next_step().value_or(Time::max()) > now) {
            continue;
        }
        std::vector<Chain*> together;
        for (const auto& chain : chains_.all()) {
            if (chain->cue().playlist == cue.playlist && chain->cue().step == cue.step &&
                chain->cue().next_step() == cue.next_step()) {
                together.push_back(chain.get());
            }
        }
        try {
            step(together);
        } catch (const std::runtime_error& error) {
            log::warning("the playlist {} has stopped: {}", quote(cue.playlist), error.what());
            for (Chain* chain : together) {
                chain->set_cue({.preset = chain->cue().preset});
            }
        }
    }
    plan_next_step();
}

void Presets::step(const std::vector<Chain*>& chains) {
    Cue cue = chains.front()->cue();
    const std::optional<Playlist> playlist = store_.at(cue.playlist).playlist;
    if (!playlist || (cue.step + 1 >= playlist->steps.size() && !playlist->repeats)) {
        for (Chain* chain : chains) {
            chain->set_cue({.preset = chain->cue().preset});
        }
        return;
    }
    cue.step = (cue.step + 1) % playlist->steps.size();
    const Playlist::Step& next = playlist->steps[cue.step];
    for (const Chain* chain : chains) {
        if (const std::string problem = problem_of(next.preset, chain);
            !problem.empty() && chains_of(next.preset).contains(chain->config().name)) {
            throw InvalidInput(problem);
        }
    }
    // It keeps time, but does not race through the steps that fell due while ledd was down.
    const Time now = current_time();
    cue.hold = {cue.hold.end() + next.hold > now ? cue.hold.end() : now, next.hold};
    cue.preset = next.preset;
    show(chains, cue, next.fade);
}

}  // namespace ledd::daemon
