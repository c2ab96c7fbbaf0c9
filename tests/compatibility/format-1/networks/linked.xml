<?xml version="1.0" encoding="UTF-8"?>
<network format="1" name="Linked weights">
  <weights file="weights.csv"/>
  <transfer>tanh</transfer>
  <topology>integrator</topology>
  <u0>0.2 -0.5</u0>
</network>
