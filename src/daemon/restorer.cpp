#include "ledd/daemon/restorer.h"

#include <algorithm>

namespace ledd::daemon {
namespace {

bool restores(const config::Chain& chain) {
    return chain.on_start.kind == config::OnStart::Kind::restore;
}

/// The file has to learn of an edit to the config, or undoing that edit would go unnoticed.
bool is_outdated(const Snapshot& saved, const Chain& chain) {
    if (!saved.configured_brightness) {
        return chain.config().brightness != 1;
    }
    return *saved.configured_brightness != chain.config().brightness ||
           saved.picture.views != chain.views() ||
           saved.picture.channels != chain.config().channels_per_pixel();
}

}  // namespace

Restorer::Restorer(sd_event* loop, const std::string& directory, const ChainSet& chains)
    : chains_(chains), file_(loop, directory, [this] { return collect(); }) {}

const SavedState& Restorer::saved_for(const config::Config& next) {
    if (!loaded_ && std::ranges::any_of(next.chains, restores)) {
        loaded_ = true;
        absent_ = file_.load();
    }
    absent_ = collect();
    return absent_;
}

void Restorer::started() {
    for (const auto& chain : chains_.all()) {
        const auto saved = absent_.extract(chain->config().name);
        if (saved && is_outdated(saved.mapped(), *chain)) {
            file_.touch();
        }
    }
}

void Restorer::reloaded() {
    started();
    if (loaded_) {
        file_.touch();
    }
}

void Restorer::changed(const Chain& chain) {
    if (restores(chain.config())) {
        file_.touch();
    }
}

// A file from release 1.0.0 does not say which brightness the config had, so the next start could
// not tell an edit.
void Restorer::stopping(bool config_is_edited) {
    file_.flush(config_is_edited && loaded_);
}

SavedState Restorer::collect() const {
    SavedState state = absent_;
    for (const auto& chain : chains_.all()) {
        state.erase(chain->config().name);
        if (restores(chain->config())) {
            state[chain->config().name] = chain->snapshot();
        }
    }
    return state;
}

}  // namespace ledd::daemon
