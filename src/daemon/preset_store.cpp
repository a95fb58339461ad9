#include "ledd/daemon/preset_store.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "ledd/base/error.h"
#include "ledd/base/file.h"
#include "ledd/base/handle.h"
#include "ledd/base/log.h"
#include "ledd/base/text.h"
#include "ledd/daemon/errors.h"
#include "ledd/daemon/state_directory.h"
#include "preset_format.h"

namespace ledd::daemon {
namespace {

constexpr std::size_t max_preset_bytes = 64 << 20;

StoredPreset read_preset(const std::string& path) {
    return decode_preset(read_file(path, max_preset_bytes));
}

std::map<std::string, PresetStore::Shape> shapes_of(const SavedState& chains) {
    std::map<std::string, PresetStore::Shape> shapes;
    for (const auto& [name, snapshot] : chains) {
        shapes[name] = {snapshot.picture.views.front().pixels(), snapshot.picture.channels};
    }
    return shapes;
}

std::string report_damage(const std::string& path, const std::exception& cause) {
    std::string line = printable(
        fmt::format("cannot use {}: {}. It is left as it is: mend or remove it, and reload", path,
                    cause.what()));
    log::write(log::Level::warning, line);
    return line;
}

}  // namespace

void PresetStore::scan() {
    entries_.clear();
    damage_.clear();
    if (directory_.empty()) {
        return;
    }
    for (const std::string& file : list_directory(directory_, "preset-")) {
        if (!file.ends_with(".json")) {
            continue;
        }
        const std::string path = directory_ + "/" + file;
        try {
            const StoredPreset preset = read_preset(path);
            const auto [entry, is_new] = entries_.emplace(
                preset.name, Entry{path, shapes_of(preset.chains), preset.playlist});
            if (!is_new) {
                throw InvalidInput(
                    fmt::format("{} has its name, {}", entry->second.path, quote(preset.name)));
            }
        } catch (const std::runtime_error& error) {
            damage_.push_back(report_damage(path, error));
        }
    }
}

const PresetStore::Entry& PresetStore::at(const std::string& name) const {
    if (const auto found = entries_.find(name); found != entries_.end()) {
        return found->second;
    }
    std::vector<std::string_view> names;
    std::vector<std::string> quoted;
    for (const auto& entry : entries_) {
        names.push_back(entry.first);
        quoted.push_back(quote(entry.first));
    }
    const auto near = closest(name, names);
    throw InvalidInput(
        fmt::format("there is no preset {}. {}{}{}", quote(name),
                    near ? fmt::format("Did you mean {}? ", quote(*near)) : "",
                    names.empty() ? "None is saved: `leddctl preset save NAME` saves one"
                                  : "There are: " + join(quoted, ", "),
                    damage_.empty() ? "" : ". It may be in a damaged file: " + damage_.front()));
}

std::vector<std::string> PresetStore::presets_in(const std::string& name) const {
    const std::optional<Playlist> playlist =
        entries_.contains(name) ? at(name).playlist : std::nullopt;
    if (!playlist) {
        return {name};
    }
    std::vector<std::string> presets;
    for (const Playlist::Step& step : playlist->steps) {
        presets.push_back(step.preset);
    }
    return presets;
}

SavedState PresetStore::load(const std::string& name) {
    const std::string path = at(name).path;
    try {
        StoredPreset preset = read_preset(path);
        if (preset.name != name || shapes_of(preset.chains) != at(name).chains) {
            throw InvalidInput(fmt::format("it no longer holds {} as it was saved", quote(name)));
        }
        return std::move(preset.chains);
    } catch (const InvalidInput& error) {
        entries_.erase(name);
        throw std::runtime_error(damage_.emplace_back(report_damage(path, error)));
    }
}

/// The file may have been damaged, or removed, since it was last read.
bool PresetStore::is_intact(const std::string& name) {
    try {
        load(name);
        return true;
    } catch (const std::runtime_error&) {
        entries_.erase(name);
        return false;
    }
}

void PresetStore::save(const std::string& name, const SavedState& chains) {
    write(name, {.chains = shapes_of(chains)}, encode_preset({.name = name, .chains = chains}));
}

void PresetStore::save(const std::string& name, const Playlist& playlist) {
    write(name, {.playlist = playlist}, encode_preset({.name = name, .playlist = playlist}));
}

void PresetStore::write(const std::string& name, Entry entry, const std::string& text) {
    if (directory_.empty()) {
        throw NotSupported(
            "there is no state directory to keep presets in. Start ledd with --state-dir");
    }
    if (text.size() > max_preset_bytes) {
        throw TooMany(
            fmt::format("a preset takes {} MiB; save fewer chains", max_preset_bytes >> 20U));
    }
    if (entries_.contains(name) && is_intact(name)) {
        const Entry& old = at(name);
        if (old.playlist.has_value() != entry.playlist.has_value()) {
            throw InvalidInput(fmt::format("{} is a {}: delete it first, or take another name",
                                           quote(name), old.playlist ? "playlist" : "preset"));
        }
        entry.path = old.path;
    } else if (entries_.size() >= max_entries) {
        throw TooMany(
            fmt::format("ledd keeps {} presets and playlists; delete one first", max_entries));
    } else {
        entry.path = unused_path();
    }
    make_state_directory(directory_);
    replace_file(entry.path, text);
    entries_[name] = std::move(entry);
}

std::string PresetStore::unused_path() const {
    const std::vector<std::string> files = list_directory(directory_, "preset-");
    for (std::size_t number = 1;; ++number) {
        const std::string file = fmt::format("preset-{}.json", number);
        std::string path = directory_ + "/" + file;
        if (!std::ranges::binary_search(files, file) &&
            std::ranges::none_of(entries_,
                                 [&](const auto& entry) { return entry.second.path == path; })) {
            return path;
        }
    }
}

void PresetStore::remove(const std::string& name) {
    const std::string path = at(name).path;
    if (!is_intact(name)) {
        return;
    }
    const std::string what = "cannot remove " + printable(path);
    check_errno(unlink(path.c_str()), what);
    entries_.erase(name);
    const Fd directory(check_errno(open(directory_.c_str(), O_RDONLY | O_CLOEXEC), what));
    check_errno(fsync(directory.get()), what);
}

}  // namespace ledd::daemon
