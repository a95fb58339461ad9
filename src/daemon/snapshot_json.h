// Snapshots as they are stored. Keys are only ever added, so every release reads every other's.
#pragma once

#include <functional>
#include <nlohmann/json.hpp>
#include <string_view>

#include "ledd/daemon/snapshot.h"

namespace ledd::daemon {

nlohmann::json encode_chains(const SavedState& chains);

/// Fades and effects have aged by the time since they were encoded, unless the clock has gone back.
/// Throws InvalidInput or nlohmann::json::exception.
SavedState decode_chains(const nlohmann::json& saved);

/// Hands a stored file of this `version` to `read`. Whatever is wrong with it is InvalidInput.
void read_stored(std::string_view text, int version,
                 const std::function<void(const nlohmann::json&)>& read);

}  // namespace ledd::daemon
