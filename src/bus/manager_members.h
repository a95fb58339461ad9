// The members of io.ledd1.Manager that take more than a line.
#pragma once

#include "objects.h"

namespace ledd::bus::manager {

using daemon::Daemon;

void effects(const Daemon& daemon, Value& value);
void palettes(const Daemon& daemon, Value& value);
void kelvin_range(const Daemon& daemon, Value& value);
void coming_events(const Daemon& daemon, Value& value);

void save_preset(Daemon& daemon, Call& call);
void save_playlist(Daemon& daemon, Call& call);
void apply_preset(Daemon& daemon, Call& call);
void delete_preset(Daemon& daemon, Call& call);
void stop_playlists(Daemon& daemon, Call& call);
void presets(const Daemon& daemon, Value& value);
void playlists(const Daemon& daemon, Value& value);

}  // namespace ledd::bus::manager
