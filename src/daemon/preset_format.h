// Version 1 of a preset's file. Every later release must still read it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ledd/daemon/preset_store.h"

namespace ledd::daemon {

struct StoredPreset {
    std::string name;
    SavedState chains;  ///< Empty for a playlist.
    std::optional<Playlist> playlist;
};

std::string encode_preset(const StoredPreset& preset);
/// Throws InvalidInput.
StoredPreset decode_preset(std::string_view text);

}  // namespace ledd::daemon
