using Calibration.Contracts.V1;
using Calibration.Ledger;
using Calibration.ServiceDefaults.Access;
using Calibration.ServiceDefaults.Store;
using Google.Protobuf;
using Grpc.Core;
using Paths = Calibration.Contracts.V1.ReadHistoriesRequest.Types.Paths;

namespace Calibration.ServiceDefaults.MerkleLog;

/// <summary>A service's answers about its own log: histories and proofs here, and pages of events in LogApi.Pages.</summary>
internal sealed partial class LogApi(LabLogs logs, Journal journal) : LogService.LogServiceBase
{
    public override async Task<LoggedHistories> ReadHistories(ReadHistoriesRequest request, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        await using var view = await logs.ViewAsync(Tenant(request.Institute, context), cancellation);
        var size = view.Checkpoint.Size;
        var rows = request.StreamIds.Count == 0 ? [] : await view.StreamsAsync([.. request.StreamIds], cancellation);
        var streams = rows.Select(row => row.Stored).OfType<ChainedEvent>().GroupBy(stored => stored.Link.Stream);
        if (request.Institute && !streams.All(events => RecallVisibility.MaySee(context.Caller().Lab, [.. events])))
        {
            rows = [];
        }

        var entries = rows.FindAll(row => row.LoggedHash is not null);
        var wanted = entries.Select(
            (row, index) => IsWanted(index) && row.Position >= 0 ? MerkleTree.InclusionPath(row.Position, size) : []
        );
        var paths = await view.PathsAsync([.. wanted], cancellation);
        var lines = rows.Where(row => row.Stored is not null).Select(row => ByteString.CopyFrom(row.Stored!.ToLine()));
        var answer = new LoggedHistories
        {
            Checkpoint = view.Checkpoint,
            Lines = { lines },
            Entries = { entries.Zip(paths, ProofOf) },
        };
        if (request.SinceSize > 0 && request.SinceSize < size)
        {
            var growth = await view.PathsAsync([MerkleTree.ConsistencyPath(request.SinceSize, size)], cancellation);
            answer.Consistency = new()
            {
                Service = journal.Service,
                FromSize = request.SinceSize,
                Path = { growth[0] },
            };
        }

        return answer;

        InclusionProof ProofOf(HistoryRow row, string[] path) =>
            new()
            {
                Service = journal.Service,
                Stream = row.Stream,
                Version = row.Version,
                Hash = row.LoggedHash,
                Position = row.Position,
                Path = { path },
            };

        bool IsWanted(int index) =>
            request.Paths == Paths.All
            || (request.Paths == Paths.Last && entries.ElementAtOrDefault(index + 1)?.Stream != entries[index].Stream);
    }

    public override async Task<AuditReport> CheckLog(VerifyLabRequest request, ServerCallContext context)
    {
        var findings = new AuditFindings(Tenant(request.Institute, context));
        await logs.CheckAsync(journal.Service, request.Since, findings, reader: null, context.CancellationToken);
        return findings.Report;
    }

    public override async Task<FileContent> ReadKeptFile(ReadKeptFileRequest request, ServerCallContext context) =>
        await journal.FindFileAsync(context.LabId(), request.Sha256) is { } content
            ? new() { Name = request.Sha256, Content = UnsafeByteOperations.UnsafeWrap(content) }
            : new();

    private static string Tenant(bool institute, ServerCallContext context) =>
        institute ? Journal.Institute : context.LabId();
}
