// Takes a record from the bench to its certificate, knowing nothing of Calibration but its .proto files.
//
//   npm install
//   node verify.js RECORD.json OUT.pdf
//
// CALIB_URL is the portal's address. REGISTRAR, VERIFIER, CHECKER and APPROVER each hold LOGIN:PASSWORD.
import { randomUUID } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import grpc from '@grpc/grpc-js';
import loader from '@grpc/proto-loader';

const api = grpc.loadPackageDefinition(loader.loadSync(
  ['identity', 'registry', 'verification', 'certification'].map(name => `calibration/v1/${name}.proto`),
  {
    enums: String,
    longs: String,
    includeDirs: [
      fileURLToPath(new URL('../../shared/Contracts/protos', import.meta.url)),
      dirname(createRequire(import.meta.url).resolve('protobufjs/package.json')), // google/api/annotations.proto
    ],
  })).calibration.v1;

// Makes calls under a token. A write keeps its request id when it is repeated, so it is stored only once.
function connect(url, token) {
  const security = url.protocol === 'https:' ? grpc.credentials.createSsl() : grpc.credentials.createInsecure();
  const metadata = new grpc.Metadata();
  if (token) metadata.set('authorization', `Bearer ${token}`);
  const clients = {};
  const client = service => (clients[service] ??= new api[service](url.host, security));
  const once = (service, method, request) => new Promise((resolve, reject) =>
    client(service)[method](request, metadata, (error, answer) => (error ? reject(error) : resolve(answer))));
  return {
    stream: (service, method) => client(service)[method](metadata),
    async call(service, method, fields) {
      const request = { requestId: randomUUID(), ...fields };
      for (let attempt = 1; ; attempt++) {
        try {
          return await once(service, method, request);
        } catch (error) {
          if (error.code !== grpc.status.UNAVAILABLE || attempt === 5) throw error;
          await sleep(500 * attempt);
        }
      }
    },
  };
}

async function signIn(url, role) {
  const [, login, password] = process.env[role]?.match(/^([^:]+):(.+)$/) ?? [];
  if (!login) throw new Error(`Set ${role} to LOGIN:PASSWORD.`);
  const { token } = await connect(url).call('IdentityService', 'SignIn', { login, password });
  return { ...connect(url, token), password };
}

// Evaluation and review are other services' work, and follow a submission within moments.
async function until(read) {
  for (const deadline = Date.now() + 180_000; Date.now() < deadline; await sleep(200)) {
    const value = await read();
    if (value) return value;
  }
  throw new Error('The verification has not reached its review.');
}

async function verify(portal, record, output) {
  const url = new URL((await (await fetch(new URL('/.well-known/calibration', portal))).json()).grpc);
  const [registrar, verifier, checker, approver] = await Promise.all(['REGISTRAR', 'VERIFIER', 'CHECKER', 'APPROVER'].map(role => signIn(url, role)));

  const { instrumentId } = await registrar.call('RegisterService', 'RegisterFromRecord', { record });
  const body = ['pistonGauge', 'dualPiston', 'transmitter', 'redOil', 'fullPressure'].find(name => record[name]);
  const { environment, [body]: readings, ...heading } = record;
  const { verificationId } = await verifier.call('VerificationService', 'OpenVerification', { instrumentId, record: heading });

  // As a bench would: each item when it is done. An answer comes once its readings are durable.
  const stream = verifier.stream('VerificationService', 'StreamReadings');
  for (const item of [{ environment }, ...Object.entries(readings).map(([name, value]) => ({ [body]: { [name]: value } }))]) {
    stream.write({ requestId: randomUUID(), verificationId, readings: item });
  }
  stream.end();
  let headHash;
  for await (const { receipt, refusal } of stream) {
    if (refusal) throw new Error(refusal.message);
    headHash = receipt.headHash;
  }

  // Each signature names what its signer saw, and needs their password again.
  await verifier.call('VerificationService', 'SubmitVerification', { verificationId, headHash, credential: verifier.password });
  const { state, evaluation } = await until(() => verifier.call('VerificationService', 'GetVerification', { verificationId })
    .then(verification => verification.state !== 'SUBMITTED' && verification));
  if (state === 'OPEN') throw new Error(evaluation.problems.map(problem => problem.message).join('\n'));
  const { submission: { contentHash } } = await until(() => checker.call('ReviewService', 'GetReview', { verificationId })
    .catch(error => error.code === grpc.status.NOT_FOUND ? null : Promise.reject(error)));
  await checker.call('ReviewService', 'CheckReview', { verificationId, contentHash, credential: checker.password });
  const { id, number, verdict, validUntil } = await approver.call('ReviewService', 'ApproveReview', { verificationId, contentHash, credential: approver.password });

  writeFileSync(output, (await approver.call('DocumentService', 'DownloadDocument', { document: id, part: 'PDF' })).content);
  return { verificationId, number, verdict, validUntil };
}

try {
  const [input, output] = process.argv.slice(2);
  if (!output || !process.env.CALIB_URL) throw new Error('Usage: CALIB_URL=ADDRESS node verify.js RECORD.json OUT.pdf');
  console.log(JSON.stringify(await verify(process.env.CALIB_URL, JSON.parse(readFileSync(input, 'utf8')), output)));
} catch (error) {
  console.error(error.details ?? error.message);
  process.exitCode = 2;
}
