// A chain as the event loop sees it: what it is asked to show, by whom, and how that is going.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ledd/base/event.h"
#include "ledd/base/throttle.h"
#include "ledd/daemon/layers.h"
#include "ledd/daemon/light.h"
#include "ledd/daemon/picture_watch.h"
#include "ledd/daemon/replies.h"
#include "ledd/daemon/snapshot.h"
#include "ledd/net/stream.h"
#include "ledd/output/worker.h"
#include "ledd/sim/board.h"

namespace ledd::daemon {

class Chain;

enum class Change {
    light,  ///< A Reading or the Cue may differ.
    shown,  ///< The LEDs look different.
    layers,
    state,
    limiting,
};

/// What all chains share.
struct Context {
    sd_event* loop;
    hw::Board& board;
    const sim::Board* simulator;  ///< The same board if it is simulated, or null.
    output::Supplies& supplies;
    std::function<void(const Chain&, Change)> on_change;
    bool holding = false;  ///< Requests wait for Chain::release(), and only the last is sent.
};

/// A request that throws changes nothing.
class Chain {
public:
    using Edit = std::function<void(render::Scene&)>;

    Chain(const Context& context, const config::Chain& config, output::Look look, Cue cue);

    /// Starts a worker, which waits for resend(). With no driver it opens the hardware itself.
    void attach(std::unique_ptr<output::Driver> driver);
    void resend();
    void release();
    /// Tells the worker to end, without waiting for it.
    void stop(config::OnStop how);
    /// Waits for the worker to end, and releases the hardware.
    void detach();
    /// Keeps all that still applies. Other hardware or other pixels also take detach() and
    /// attach().
    void reconfigure(const config::Chain& config);
    /// Blocks until the latest request has been sent or has failed.
    void await(Time deadline);

    /// `lasting` is how long the picture takes to become what it stays.
    void edit(const Edit& edit, Duration lasting = {});
    void adjust(const render::View& view, const Adjustment& adjustment);
    /// In two steps, so that a preset changes all of its chains or none.
    void draft_preset(const Snapshot& preset, render::Transition fade);
    void commit_draft(const Cue& cue);
    void set_cue(const Cue& cue);

    void edit_layer(const Layer& layer, const Edit& edit, Duration lasting = {});
    /// A frame of a stream or a network input. It has no caller to refuse.
    void feed(const Layer& layer, const render::View& view, std::span<const std::uint8_t> frame);
    void end_layers(const std::vector<std::string>& names);
    Fd open_stream(const render::View& view, int priority, const std::string& owner);

    void check_room_for_reply() const { replies_.check_room(); }
    void when_sent(Replies::Reply reply) { replies_.add(request_.sequence, std::move(reply)); }

    const config::Chain& config() const { return *request_.chain; }
    const std::vector<render::View>& views() const { return views_; }
    /// The whole chain for an empty name; null if there is no such segment.
    const render::View* view(std::string_view segment) const;
    const output::Look& look() const { return request_.look; }
    /// `view` is its place in views().
    Reading read(std::size_t view) const;
    const Cue& cue() const { return cue_; }
    Snapshot snapshot() const;
    const Layers& layers() const { return layers_; }
    const std::string& state() const { return state_; }
    output::Report report() const { return worker_->notices().read(); }
    output::Worker& worker() const { return *worker_; }
    /// The light that the LEDs give, as a frame.
    std::vector<std::uint8_t> shown(const render::View& view) const;

private:
    struct OpenStream {
        std::string segment;
        std::unique_ptr<net::Stream> pipe;
    };

    std::size_t index_of(const render::View& view) const;
    void rehearse_draft(Duration lasting);
    void announce_light();
    void watch_fades();
    void warn_if_unseen(const Layer& layer, const render::View& view);
    void carry_layers(const config::Chain& config, render::Scene& next);
    void note_layer(const Layer& layer);
    void schedule_expiry();
    void read_report();

    const Context& context_;
    output::Request request_;
    bool unposted_ = false;
    output::Look draft_;
    Cue cue_;
    std::vector<render::View> views_;
    std::optional<output::Painter> rehearsal_;  ///< Only of a chain that cannot dim.
    mutable std::optional<render::Corrector> layout_;
    Layers layers_;
    std::map<std::string, OpenStream> streams_;
    std::uint64_t streams_opened_ = 0;
    Replies replies_;
    std::string state_ = "ok";
    bool limiting_ = false;
    Throttle state_log_;
    Throttle unseen_log_;
    Timer expiry_;
    Timer fade_end_;
    PictureWatch picture_watch_;
    Doorbell news_;
    std::unique_ptr<output::Worker> worker_;
};

}  // namespace ledd::daemon
