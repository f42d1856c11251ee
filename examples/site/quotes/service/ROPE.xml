<?xml version="1.0" encoding="UTF-8"?>
<quote symbol="ROPE" company="Example Ropeworks" currency="EUR" price="6.10" previous="6.25"/>
