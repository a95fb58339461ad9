// Presets and playlists on the bus.
#include <fmt/core.h>

#include <memory>

#include "ledd/base/text.h"
#include "ledd/daemon/errors.h"
#include "manager_members.h"

namespace ledd::bus::manager {
namespace {

std::string read_name(Call& call) {
    return daemon::preset_name(call.text());
}

std::vector<std::string> read_chains(Call& call) {
    constexpr std::size_t most = 1024;
    std::vector<std::string> chains;
    call.each('a', "s", [&] {
        if (chains.size() == most) {
            throw daemon::TooMany(fmt::format("a call takes {} chains", most));
        }
        chains.emplace_back(call.text());
    });
    return chains;
}

/// Replies when the last of `chains` has sent its frame, with the first failure if there is one.
void reply_when_sent(const std::vector<daemon::Chain*>& chains, const Call& call) {
    struct Outcome {
        daemon::Replies::Reply reply;
        std::size_t waiting;
        output::Problem problem = output::Problem::none;
        std::string cause;
    };
    const auto outcome = std::make_shared<Outcome>(Outcome{call.reply_later(), chains.size()});
    for (daemon::Chain* chain : chains) {
        chain->when_sent([outcome, name = chain->config().name](output::Problem problem,
                                                                const std::string& cause) {
            if (outcome->problem == output::Problem::none) {
                outcome->problem = problem;
                outcome->cause = fmt::format("{}: {}", name, cause);
            }
            if (--outcome->waiting == 0) {
                outcome->reply(outcome->problem, outcome->cause);
            }
        });
    }
}

}  // namespace

void save_preset(Daemon& daemon, Call& call) {
    const std::string name = read_name(call);
    daemon.presets().save(name, read_chains(call));
    call.reply();
}

void save_playlist(Daemon& daemon, Call& call) {
    const std::string name = read_name(call);
    daemon::Playlist playlist;
    call.each('a', "(suu)", [&] {
        call.each('r', "suu", [&] {
            playlist.steps.push_back({read_name(call), std::chrono::milliseconds(call.u32()),
                                      std::chrono::milliseconds(call.u32())});
        });
        playlist.check();
    });
    playlist.repeats = call.flag();
    daemon.presets().save(name, playlist);
    call.reply();
}

void apply_preset(Daemon& daemon, Call& call) {
    const std::string name = read_name(call);
    std::vector<daemon::Chain*> chains;
    // Of a playlist, only the first step is sent now.
    for (const std::string& each :
         daemon.presets().chains_of(daemon.presets().store().presets_in(name).front())) {
        if (daemon::Chain* chain = daemon.chains().find(each);
            chain != nullptr && call.expects_reply()) {
            chain->check_room_for_reply();
            chains.push_back(chain);
        }
    }
    daemon.presets().apply(name, std::chrono::milliseconds(call.u32()));
    reply_when_sent(chains, call);
}

void delete_preset(Daemon& daemon, Call& call) {
    daemon.presets().remove(read_name(call));
    call.reply();
}

void stop_playlists(Daemon& daemon, Call& call) {
    daemon.presets().stop(read_chains(call));
    call.reply();
}

void presets(const Daemon& daemon, Value& value) {
    value.container('a', "(sass)", [&] {
        for (const auto& entry : daemon.presets().store().entries()) {
            if (entry.second.playlist) {
                continue;
            }
            const std::set<std::string> chains = daemon.presets().chains_of(entry.first);
            value.container('r', "sass", [&] {
                value.add(entry.first);
                value.add(std::vector(chains.begin(), chains.end()));
                value.add(daemon.presets().problem_of(entry.first));
            });
        }
    });
}

void playlists(const Daemon& daemon, Value& value) {
    const auto add = [&](const std::string& name, const daemon::Playlist& playlist) {
        value.add(name);
        value.container('a', "(suu)", [&] {
            for (const daemon::Playlist::Step& step : playlist.steps) {
                value.append("(suu)", step.preset.c_str(), milliseconds_of(step.hold),
                             milliseconds_of(step.fade));
            }
        });
        value.add(playlist.repeats);
        value.add(daemon.presets().problem_of(name));
    };
    value.container('a', "(sa(suu)bs)", [&] {
        for (const auto& entry : daemon.presets().store().entries()) {
            if (const auto& playlist = entry.second.playlist) {
                value.container('r', "sa(suu)bs",
                                [&, &steps = *playlist] { add(entry.first, steps); });
            }
        }
    });
}

}  // namespace ledd::bus::manager
