<?xml version="1.0" encoding="UTF-8"?>
<network format="1" name="Sparse weights">
  <weights layout="sparse" neurons="3">
    1 2 1.5
    2 1 1.5
    3 1 -1
    1 3 -1
  </weights>
  <range>unipolar</range>
  <v0>0.2 0.7 0.4</v0>
</network>
