#pragma once

#include <string>

#include "ledd/daemon/chain_set.h"
#include "ledd/daemon/state_file.h"

namespace ledd::daemon {

/// Keeps the state file in step with the chains that have `"on_start": "restore"`.
class Restorer {
public:
    Restorer(sd_event* loop, const std::string& directory, const ChainSet& chains);

    /// Before the chains start, or move, to `next`: what those that it adds start from.
    const SavedState& saved_for(const config::Config& next);
    void started();
    void reloaded();

    void changed(const Chain& chain);
    void stopping(bool config_is_edited);

private:
    SavedState collect() const;

    const ChainSet& chains_;
    StateFile file_;
    bool loaded_ = false;  ///< The file is read when a chain first needs it.
    SavedState absent_;    ///< Of chains that are not in the config, and may come back.
};

}  // namespace ledd::daemon
