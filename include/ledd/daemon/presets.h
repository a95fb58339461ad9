// Saves and applies presets, and steps through playlists.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "ledd/base/event.h"
#include "ledd/daemon/chain_set.h"
#include "ledd/daemon/preset_store.h"

namespace ledd::daemon {

/// A request that throws changes nothing. Each chain keeps its own place in a playlist, in its Cue,
/// so that one can be given something else to show while the others play on.
class Presets {
public:
    Presets(sd_event* loop, std::string directory, const ChainSet& chains);

    /// Reads the files afresh.
    void scan() { store_.scan(); }
    const PresetStore& store() const { return store_; }

    /// With no `chains`, of all.
    void save(const std::string& name, const std::vector<std::string>& chains);
    void save(const std::string& name, const Playlist& playlist);
    void remove(const std::string& name);

    /// Shows a preset or starts a playlist: on all of its chains, or on `only` one. A playlist
    /// with no `fade` starts with its first step's.
    void apply(const std::string& name, Duration fade, const Chain* only = nullptr);
    /// Playlists stop where they are. With no `chains`, on all.
    void stop(const std::vector<std::string>& chains);
    /// For when a chain's cue may have changed.
    void plan_next_step();

    /// The names of the chains that a preset or playlist sets.
    std::set<std::string> chains_of(const std::string& name) const;
    /// Why it cannot be applied, or nothing.
    std::string problem_of(const std::string& name, const Chain* only = nullptr) const;
    /// A line for each entry whose preset cannot be applied.
    std::vector<std::string> problems_in(const config::Schedule& schedule) const;

    /// The list has changed, or may have.
    std::function<void()> on_change = [] {};

private:
    SavedState load(const std::string& name);
    void show(const std::vector<Chain*>& chains, const Cue& cue, Duration fade);
    void take_due_steps();
    void step(const std::vector<Chain*>& chains);
    std::vector<Chain*> named(const std::vector<std::string>& chains) const;
    void forget(const std::string& name) const;

    const ChainSet& chains_;
    PresetStore store_;
    Timer timer_;
};

}  // namespace ledd::daemon
