// Sends each message on to all the other sockets, and does nothing else.
import { WebSocketServer } from 'ws';

const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }, () => console.log(server.address().port));
server.on('connection', (socket) =>
  socket.on('message', (message) =>
    server.clients.forEach((other) => other !== socket && other.send(message)),
  ),
);
