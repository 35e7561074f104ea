title: Home
