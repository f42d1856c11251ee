<?xml version="1.0" encoding="UTF-8"?>
<quote symbol="FERRY" company="Example Ferries" currency="EUR" price="18.42" previous="17.95"/>
