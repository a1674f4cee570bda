# Makes the guest look like a Pi 4 with a HiFiBerry ("card") and the reference board ("board").
set -e

card() {
  modprobe snd-aloop id=sndrpihifiberry pcm_substreams=2
}

# The header is the second GPIO chip, so that it has to be found by its label.
board() {
  modprobe --all gpio-sim test-buses test-clock
  mountpoint --quiet /sys/kernel/config || mount -t configfs none /sys/kernel/config
  for label in raspberrypi-exp-gpio pinctrl-bcm2711; do
    chip=/sys/kernel/config/gpio-sim/$label
    mkdir -p $chip/bank
    echo $label >$chip/bank/label
    echo 28 >$chip/bank/num_lines
    echo 1 >$chip/live
  done
}

for part; do $part; done
