// The pictures that `"on_start": "restore"` brings back.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <thread>

#include "ledd/base/event.h"
#include "ledd/daemon/snapshot.h"

namespace ledd::daemon {

class StateFile {
public:
    /// With no `directory` nothing is kept. `collect` gives what is to be saved.
    StateFile(sd_event* loop, std::string directory, std::function<SavedState()> collect);
    StateFile(const StateFile&) = delete;
    StateFile& operator=(const StateFile&) = delete;
    ~StateFile() { finish_writing(); }

    /// A file that is there but of no use is warned of, and gives nothing.
    SavedState load();

    /// Saves soon, but rarely, and only what differs from the file.
    void touch();
    /// Saves now if it was ever touched, and returns when that is on the disk. A failure is
    /// logged: the stop must go on.
    void flush(bool even_untouched) noexcept;

private:
    std::string path() const { return directory_ + "/state.json"; }
    void save();
    void finish_writing();

    std::string directory_;
    std::function<SavedState()> collect_;
    Timer timer_;
    bool touched_ = false;
    bool unreadable_ = false;
    std::optional<Time> last_write_;
    std::string on_disk_;
    std::thread writing_;
};

}  // namespace ledd::daemon
