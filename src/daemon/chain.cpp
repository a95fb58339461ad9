#include "ledd/daemon/chain.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ledd/base/error.h"
#include "ledd/base/log.h"
#include "ledd/base/text.h"
#include "ledd/daemon/errors.h"
#include "ledd/daemon/snapshot.h"

namespace ledd::daemon {

Chain::Chain(const Context& context, const config::Chain& config, output::Look look)
    : context_(context),
      request_{std::make_shared<const config::Chain>(config), std::move(look)},
      draft_(request_.look),
      views_(render::views_of(config)),
      replies_(config.frame_bytes()),
      expiry_(context.loop,
              [this] {
                  end_layers(layers_.expired(current_time()));
                  schedule_expiry();
              }),
      news_(context.loop, [this] { read_report(); }) {}

void Chain::attach(std::unique_ptr<output::Driver> driver) {
    worker_ = std::make_unique<output::Worker>(context_.board, context_.supplies, request_,
                                               std::move(driver), [this] { news_.ring(); });
}

void Chain::resend() {
    ++request_.sequence;
    worker_->post(request_);
}

void Chain::stop(config::OnStop how) {
    if (worker_) {
        worker_->signal(how == config::OnStop::keep ? output::Mailbox::stop_lit
                                                    : output::Mailbox::stop_dark);
    }
}

void Chain::detach() {
    worker_.reset();
}

void Chain::reconfigure(const config::Chain& config) {
    output::Look look = restored_look(config, snapshot());
    carry_layers(config, look.scene);
    request_.look = std::move(look);
    request_.chain = std::make_shared<const config::Chain>(config);
    views_ = render::views_of(config);
    replies_.set_frame_bytes(config.frame_bytes());
    rehearsal_.reset();
    layout_.reset();
}

void Chain::await(Time deadline) {
    worker_->notices().await(request_.sequence, deadline);
    read_report();
}

void Chain::edit(const Edit& edit, Duration lasting) {
    draft_ = request_.look;
    edit(draft_.scene);
    commit_draft(lasting);
    context_.on_change(*this, Change::picture);
}

/// The worker would not send a picture that does not fit, but it would still be the one asked for.
void Chain::commit_draft(Duration lasting) {
    if (!config().can_dim()) {
        if (!rehearsal_) {
            rehearsal_.emplace(config());
        }
        const Time now = current_time();
        for (const Time moment : {now, now + lasting}) {
            const output::Wish wish = rehearsal_->compose(draft_, moment, 1);
            if (const auto reason = rehearsal_->refusal(wish, worker_->room_ma())) {
                throw OverBudget(*reason);
            }
        }
    }
    std::swap(request_.look, draft_);
    resend();
}

void Chain::set_brightness(const render::View& view, double brightness) {
    if (std::isnan(brightness) || brightness < 0 || brightness > 1) {
        throw InvalidInput(fmt::format("brightness is 0 to 1, not {}", brightness));
    }
    if (brightness < 1 && !can_dim(view)) {
        throw NotSupported(
            fmt::format("{} cannot dim: its outputs are on or off. Give it {}a depth above 1",
                        view.segment.empty() ? config().name : "segment " + view.segment,
                        view.segment.empty() ? "a pwm channel on enable, or " : "a chain with "));
    }
    draft_ = request_.look;
    const double before = this->brightness(view);
    draft_.dimmers[index_of(view)].brightness.move_to(brightness, {});
    commit_draft({});
    if (before != brightness) {
        context_.on_change(*this, Change::brightness);
    }
}

double Chain::brightness(const render::View& view) const {
    return request_.look.dimmers[index_of(view)].brightness.to;
}

bool Chain::can_dim(const render::View& view) const {
    return daemon::can_dim(config(), view);
}

const render::View* Chain::view(std::string_view segment) const {
    const auto found = std::ranges::find(views_, segment, &render::View::segment);
    return found != views_.end() ? &*found : nullptr;
}

std::size_t Chain::index_of(const render::View& view) const {
    return std::ranges::find(views_, view.segment, &render::View::segment) - views_.begin();
}

std::vector<std::uint8_t> Chain::shown(const render::View& view) const {
    std::vector<double> light = context_.simulator != nullptr
                                    ? context_.simulator->shown(config().name)
                                    : worker_->notices().shown(config().max_level());
    light.resize(config().levels());
    std::vector<std::uint8_t> outputs(light.size());
    std::ranges::transform(light, outputs.begin(), [](double share) {
        return static_cast<std::uint8_t>(std::lround(255 * std::min(share, 1.0)));
    });

    if (!layout_) {
        layout_.emplace(config());
    }
    std::vector<std::uint8_t> frame(config().frame_bytes());
    layout_->to_frame(outputs, frame);
    render::Scene whole(config());
    whole.set_frame(render::Scene::base, views_.front(), frame);
    return whole.frame(view);
}

void Chain::read_report() {
    const output::Report report = worker_->notices().read();
    const bool ok = report.problem == output::Problem::none;
    if (std::string state = ok ? "ok" : printable(report.cause); state != state_) {
        state_ = std::move(state);
        if (state_log_.allow(current_time())) {
            log::write(
                ok ? log::Level::info : log::Level::error,
                fmt::format("{}: {}{}{}", config().name, ok ? "working again" : state_,
                            report.problem == output::Problem::hardware ? "; retrying" : "",
                            state_log_.spent() ? " (no more of this for some minutes)" : ""));
        }
        context_.on_change(*this, Change::state);
    }
    if (std::exchange(limiting_, report.limiting) != report.limiting) {
        context_.on_change(*this, Change::limiting);
    }
    replies_.answer(report);
}

}  // namespace ledd::daemon
