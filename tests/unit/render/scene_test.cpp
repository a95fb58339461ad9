#include <algorithm>
#include <random>

#include "catch.h"
#include "chains.h"
#include "ledd/render/animation.h"
#include "ledd/render/sketch.h"

using namespace render_test;

TEST_CASE("a scene starts dark, and shows a frame as it was set") {
    const auto chain = rgb_chain(2);
    Scene scene(chain);
    CHECK(shown(scene) == Bytes(6, 0));
    scene.set_frame(Scene::base, whole(chain), Bytes{1, 2, 3, 4, 5, 6});
    scene.set_pixels(Scene::base, whole(chain), 1, Bytes{7, 8, 9});
    CHECK(shown(scene) == Bytes{1, 2, 3, 7, 8, 9});
    CHECK(scene.frame(whole(chain)) == Bytes{1, 2, 3, 7, 8, 9});
    CHECK_FALSE(next_change(scene, t0));
}

TEST_CASE("a bad write says what was expected and changes nothing") {
    const auto chain = rgb_chain(2);
    const View all = whole(chain);
    Scene scene(chain);
    scene.set_frame(Scene::base, all, Bytes(6, 9));
    CHECK_THROWS_WITH(scene.set_frame(Scene::base, all, Bytes(3)),
                      "expected a frame of 6 bytes (2 pixels of R,G,B), got 3");
    CHECK_THROWS_WITH(scene.fade(Scene::base, all, Bytes(7), t0, 1s), has_text("6 bytes"));
    CHECK_THROWS_WITH(scene.set_pixels(Scene::base, all, 0, Bytes(4)), has_text("whole pixels"));
    CHECK_THROWS_WITH(scene.set_pixels(Scene::base, all, 1, Bytes(6)), has_text("0 to 1"));
    CHECK_THROWS_WITH(scene.set_pixels(Scene::base, all, 0xffffffff, Bytes(3)), has_text("0 to 1"));
    CHECK_THROWS_WITH(scene.set_frame("ghost", all, Bytes(6)), has_text("no layer \"ghost\""));
    CHECK_THROWS(scene.start_effect(Scene::base, all, {.name = "disco"}, t0));
    CHECK(shown(scene) == Bytes(6, 9));
}

TEST_CASE("a reversed segment counts from its far end, and keeps each pixel's channels") {
    auto chain = rgb_chain(4);
    chain.segments = {{.name = "back", .first = 1, .count = 3, .reversed = true}};
    const View back = views_of(chain)[1];
    Scene scene(chain);
    scene.set_pixels(Scene::base, back, 0, Bytes{1, 2, 3, 4, 5, 6});
    CHECK(shown(scene) == Bytes{0, 0, 0, 0, 0, 0, 4, 5, 6, 1, 2, 3});
    CHECK(scene.frame(back) == Bytes{1, 2, 3, 4, 5, 6, 0, 0, 0});
}

TEST_CASE("the highest layer shows, the later of equals, and only where it was written") {
    const auto chain = mono_chain(1);
    const View all = whole(chain);
    Scene scene(chain);
    scene.set_frame(Scene::base, all, Bytes(8, 1));
    scene.open_layer("high", 20);
    scene.open_layer("low", 10);
    scene.set_pixels("high", all, 0, Bytes{0, 3});
    scene.set_pixels("low", all, 1, Bytes{2, 2});
    CHECK(shown(scene) == Bytes{0, 3, 2, 1, 1, 1, 1, 1});
    scene.open_layer("low", 20);
    CHECK(shown(scene) == Bytes{0, 2, 2, 1, 1, 1, 1, 1});
    scene.close_layer("low");
    scene.close_layer("high");
    CHECK(shown(scene) == Bytes(8, 1));
}

TEST_CASE("a fade goes by the clock, in 16 bits, and ends as a still picture") {
    const auto chain = rgb_chain(1);
    Scene scene(chain);
    scene.set_frame(Scene::base, whole(chain), Bytes{0, 200, 0});
    scene.fade(Scene::base, whole(chain), Bytes{100, 0, 1}, t0, 4s);
    CHECK(scene.frame(whole(chain)) == Bytes{100, 0, 1});
    CHECK(shown(scene, t0 - 1ms) == Bytes{0, 200, 0});
    CHECK(shown(scene, t0 + 1s) == Bytes{25, 150, 0});

    Picture picture;
    CHECK(scene.render(t0 + 1s, picture) == t0 + 1s);
    CHECK(picture.fine[2] == 64);  // A quarter of 257.
    CHECK_FALSE(scene.render(t0 + 4s, picture));
    CHECK_FALSE(picture.is_fine);
    CHECK(picture.coarse == Bytes{100, 0, 1});
}

TEST_CASE("a slow fade asks to be drawn only as often as it changes") {
    const auto chain = mono_chain(1);
    Scene scene(chain);
    scene.fade(Scene::base, whole(chain), Bytes(8, 1), t0, 257s);
    CHECK(next_change(scene, t0) == t0 + 1s);
    CHECK(next_change(scene, t0 + 256500ms) == t0 + 257s);
}

TEST_CASE("a fade starts from what is showing: another fade, an effect or the layer beneath") {
    const auto chain = mono_chain(1);
    const View all = whole(chain);
    Scene scene(chain);
    scene.fade(Scene::base, all, Bytes(8, 200), t0, 2s);
    scene.fade(Scene::base, all, Bytes(8, 0), t0 + 1s, 2s);
    CHECK(shown(scene, t0 + 2s) == Bytes(8, 50));

    scene.start_effect(Scene::base, all, {"blink", {{"color", "#505050"}}}, t0);
    scene.open_layer("over", 1);
    scene.fade("over", all, Bytes(8, 0), t0, 2s);
    CHECK(shown(scene, t0 + 1s) == Bytes(8, 0x28));
}

TEST_CASE("writing a pixel takes it out of a fade, and the others carry on") {
    auto chain = mono_chain(1);
    chain.segments = {{.name = "back", .first = 2, .count = 4, .reversed = true}};
    Scene scene(chain);
    scene.fade(Scene::base, views_of(chain)[1], Bytes{20, 40, 60, 80}, t0, 2s);
    scene.set_pixels(Scene::base, whole(chain), 3, Bytes{7});
    CHECK(shown(scene, t0 + 1s) == Bytes{0, 0, 40, 7, 20, 10, 0, 0});
}

TEST_CASE("a covered effect is not drawn, and has kept time when it shows again") {
    const auto chain = mono_chain(1);
    Scene scene(chain);
    scene.start_effect(Scene::base, whole(chain), {.name = "breathe"}, t0);
    scene.open_layer("over", 1);
    scene.set_frame("over", whole(chain), Bytes(8, 5));
    Picture picture;
    CHECK_FALSE(scene.render(t0 + 1s, picture));
    CHECK_FALSE(picture.is_fine);
    scene.close_layer("over");
    CHECK(shown(scene, t0 + 2s) == Bytes(8, 255));
}

TEST_CASE("a fade can lead into an effect") {
    const auto chain = mono_chain(1);
    Scene scene(chain);
    scene.set_frame(Scene::base, whole(chain), Bytes(8, 40));
    const EffectRequest blink{"blink", {{"color", "#c8c8c8"}, {"period_ms", "2000"}}};
    scene.fade_into(Scene::base, whole(chain), {t0, 2s},
                    [&] { scene.start_effect(Scene::base, whole(chain), blink, t0); });
    CHECK(shown(scene, t0 + 500ms) == Bytes(8, 80));
    CHECK(shown(scene, t0 + 1500ms) == Bytes(8, 10));
    CHECK(shown(scene, t0 + 2s) == Bytes(8, 200));
}

TEST_CASE("a scene made from a sketch shows what the first one does, at every later moment") {
    auto chain = rgb_chain(12);
    chain.segments = {{.name = "a", .first = 0, .count = 7},
                      {.name = "b", .first = 5, .count = 6, .reversed = true}};
    const auto views = views_of(chain);
    std::mt19937 random(7);
    Scene scene(chain);
    for (Time now = t0; now < t0 + 60s; now += 200ms) {
        const View& view = views[random() % views.size()];
        const auto level = static_cast<std::uint8_t>(random());
        const auto choice = random() % 3;
        scene.fade_into(Scene::base, view, {now, random() % 2 * 900ms}, [&] {
            if (choice == 0) {
                scene.start_effect(Scene::base, view,
                                   {.name = level % 2 == 0 ? "chase" : "rainbow"}, now);
            } else {
                scene.set_pixels(Scene::base, view, random() % 5, Bytes(3 * choice, level));
            }
        });
        Scene copy(chain);
        REQUIRE(
            copy.load(Scene::base, refit(scene.sketch(Scene::base, views, now), views, 3)).empty());
        for (const Duration later : {0ms, 330ms, 5000ms}) {
            REQUIRE(shown(copy, now + later) == shown(scene, now + later));
        }
    }
}

TEST_CASE("runs agree with a list of pixels, stay few, and let go of what no longer shows") {
    constexpr std::size_t pixels = 24;
    std::mt19937 random(5);
    Runs runs;
    std::vector<const Motion*> expected(pixels);
    std::vector<std::weak_ptr<const Motion>> started;
    paint(runs, {.end = pixels});
    for (int i = 0; i < 2000; ++i) {
        const std::size_t first = random() % pixels;
        Run run{.first = first, .end = first + random() % (pixels - first + 1)};
        if (random() % 2 == 0) {
            run.motion = std::make_shared<Motion>();
            started.push_back(run.motion);
        }
        std::fill_n(&expected[first], run.end - first, run.motion.get());
        paint(runs, std::move(run));

        std::vector<const Motion*> actual;
        for (const Run& each : runs) {
            REQUIRE(each.first == actual.size());
            REQUIRE((actual.empty() || actual.back() != each.motion.get()));
            actual.resize(each.end, each.motion.get());
        }
        REQUIRE(actual == expected);
    }
    paint(runs, {.end = pixels});
    CHECK(std::ranges::all_of(started, &std::weak_ptr<const Motion>::expired));
}
