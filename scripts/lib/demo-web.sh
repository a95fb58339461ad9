# shellcheck shell=sh
# The part of scripts/demo that --web runs, once ledd is up on scripts/lib/demo-web.json.
: "${bin:?}" "${work:?}"

ctl() { "$bin/leddctl" --user "$@" >/dev/null; }

# By day, the schedule has switched them off.
ctl on sign
ctl on porch
ctl brightness porch 1
ctl effect sign fire
ctl effect porch confetti
ctl preset save Party
ctl fill sign off
ctl fill porch 2200K
ctl preset save Evening
ctl effect sign text text='Café 21°C' color=gold scroll=false
ctl effect porch rainbow
ctl fill porch/door 2700K
ctl preset save Shop

password=$(od -An -N5 -tx1 /dev/urandom | tr -d ' ')
echo "$password" | "$bin/ledd-web" --state-dir "$work/web" --set-password 2>>"$work/log"
"$bin/ledd-web" --user --state-dir "$work/web" --listen 127.0.0.1:0 2>>"$work/log" &
started="$! $started"
wait_for grep -q 'serving http' "$work/log"
echo "Open $(sed -n 's/.*serving //p' "$work/log") and sign in with $password"
echo "Ctrl-C ends the demo."
wait $!
