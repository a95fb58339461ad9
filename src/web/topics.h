#pragma once

#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <string_view>

namespace ledd::web {

/// The latest server-sent event on each topic, between the thread that writes them and those that
/// send them. A slow reader skips to the newest, so nothing queues.
class Topics {
public:
    static constexpr std::size_t max_readers = 32;

    /// `on_first_reader` is called on that reader's thread.
    explicit Topics(std::function<void()> on_first_reader);

    class Reader {
    public:
        /// Throws a Refusal if there are too many.
        explicit Reader(Topics& topics);
        Reader(const Reader&) = delete;
        Reader& operator=(const Reader&) = delete;
        ~Reader();

        /// Waits for the oldest event that it has not had. Empty once the topics are closed.
        std::string next();

    private:
        Topics& topics_;
        std::uint64_t seen_ = 0;
    };

    /// The event is named by the topic's first word. Nothing is sent if `json` is as before.
    void publish(const std::string& topic, std::string_view json);
    /// Drops the topics that start with `prefix`.
    void forget(std::string_view prefix);
    bool has_readers();
    void close();

private:
    struct Event {
        std::uint64_t number = 0;
        std::string text;
    };

    const Event* oldest_after(std::uint64_t number) const;

    std::function<void()> on_first_reader_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::map<std::string, Event> events_;
    std::uint64_t published_ = 0;
    std::size_t readers_ = 0;
    bool closed_ = false;
};

}  // namespace ledd::web
