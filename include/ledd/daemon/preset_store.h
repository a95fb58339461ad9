// Presets and playlists on the disk. Each is a file of its own, so that damage costs only one. The
// files are numbered: a name is never part of a path.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ledd/daemon/snapshot.h"

namespace ledd::daemon {

struct Playlist {
    struct Step {
        std::string preset;
        Duration hold{};  ///< From the start of its fade to the next step.
        Duration fade{};
    };
    static constexpr std::size_t max_steps = 100;

    std::vector<Step> steps;
    bool repeats = true;

    /// Throws InvalidInput or TooMany.
    void check() const;
};

/// Without the blanks around it. Throws InvalidInput unless it is 1 to 64 printable characters.
std::string preset_name(std::string_view text);

/// Whatever fails throws, and leaves the files as they were. A change is on the disk when it
/// returns.
class PresetStore {
public:
    static constexpr std::size_t max_entries = 250;

    struct Shape {
        std::size_t pixels = 0;
        std::size_t channels = 0;
        bool operator==(const Shape&) const = default;
    };

    /// What is known without reading the file. The pictures stay on the disk.
    struct Entry {
        std::string path;
        std::map<std::string, Shape> chains;
        std::optional<Playlist> playlist;
    };

    explicit PresetStore(std::string directory) : directory_(std::move(directory)) {}

    /// Reads the directory afresh.
    void scan();

    const std::map<std::string, Entry>& entries() const { return entries_; }
    /// A line for each file that cannot be used. Such a file is never written or removed.
    const std::vector<std::string>& damage() const { return damage_; }

    /// Throws InvalidInput, which lists what there is.
    const Entry& at(const std::string& name) const;
    /// Those of a playlist's steps; for any other name, that name.
    std::vector<std::string> presets_in(const std::string& name) const;
    SavedState load(const std::string& name);

    void save(const std::string& name, const SavedState& chains);
    void save(const std::string& name, const Playlist& playlist);
    void remove(const std::string& name);

private:
    void write(const std::string& name, Entry entry, const std::string& text);
    bool is_intact(const std::string& name);
    std::string unused_path() const;

    std::string directory_;
    std::map<std::string, Entry> entries_;
    std::vector<std::string> damage_;
};

}  // namespace ledd::daemon
