title: Countdown
flag: Special
