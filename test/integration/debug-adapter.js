// A debug adapter on loopback that runs no program, and notes what it is asked to evaluate.
const { once } = require('node:events');
const net = require('node:net');

function onMessages(socket, handle) {
  let pending = '';
  socket.setEncoding('latin1').on('data', (chunk) => {
    pending += chunk;
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(pending));) {
      const end = header[0].length + Number(header[1]);
      if (pending.length < end) return;
      handle(JSON.parse(pending.slice(header[0].length, end)));
      pending = pending.slice(end);
    }
  });
}

/** Each evaluation gives `result`. */
async function startAdapter(capabilities, result) {
  const evaluated = [];
  const bodies = { initialize: capabilities, threads: { threads: [] }, evaluate: { result, variablesReference: 0 } };
  const server = net.createServer((socket) => {
    // VS Code may drop the connection when the session ends.
    socket.on('error', () => {});
    onMessages(socket, ({ seq, command, arguments: args }) => {
      if (command === 'evaluate') evaluated.push([args.expression, args.context]);
      const response = { seq, type: 'response', request_seq: seq, command, success: true, body: bodies[command] };
      const json = JSON.stringify(response);
      socket.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: server.address().port, evaluated, close: () => server.close() };
}

module.exports = { startAdapter };
