create table orders (
  id integer primary key,
  placed date not null,
  vessel text not null,
  status text not null,
  total numeric(8, 2) not null,
  note text
);

insert into orders values
  (1001, '2026-03-02', 'Curlew', 'delivered', 189.00, null),
  (1002, '2026-03-09', 'Salt & Pepper', 'delivered', 64.50, 'Leave at berth 12'),
  (1003, '2026-03-16', 'Halcyon', 'open', 412.80, 'Needed before the spring tide'),
  (1004, '2026-03-17', 'Curlew', 'open', 7.20, null);
