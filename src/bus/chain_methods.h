// The methods of io.ledd1.Chain.
#pragma once

#include "objects.h"

namespace ledd::bus::chain {

// These change the LEDs, and leave the reply to on_wire().
void set_frame(ChainObject& object, Call& call);
void set_pixels(ChainObject& object, Call& call);
void fill(ChainObject& object, Call& call);
void clear(ChainObject& object, Call& call);
void fade(ChainObject& object, Call& call);
void fade_to_frame(ChainObject& object, Call& call);
void effect(ChainObject& object, Call& call);
void layer_fill(ChainObject& object, Call& call);
void layer_frame(ChainObject& object, Call& call);
void layer_fade(ChainObject& object, Call& call);
void layer_fade_to_frame(ChainObject& object, Call& call);
void layer_effect(ChainObject& object, Call& call);
void end_layer(ChainObject& object, Call& call);
void apply(ChainObject& object, Call& call);
void set_brightness(ChainObject& object, Call& call);
void set_on(ChainObject& object, Call& call);

void get_frame(ChainObject& object, Call& call);
void get_shown(ChainObject& object, Call& call);
void open_stream(ChainObject& object, Call& call);

/// Makes a change, and replies when its frame, or a newer one, has left on the wire.
template <auto change>
void on_wire(ChainObject& object, Call& call) {
    if (!call.expects_reply()) {
        change(object, call);
        return;
    }
    object.chain.check_room_for_reply();
    change(object, call);
    object.chain.when_sent(call.reply_later());
}

}  // namespace ledd::bus::chain
