title: About
