using Calibration.Ledger;
using Calibration.ServiceDefaults.MerkleLog;
using Paths = Calibration.Contracts.V1.ReadHistoriesRequest.Types.Paths;

namespace Calibration.Acquisition.Audit.Replays;

/// <summary>One service's part of the evidence.</summary>
internal sealed record Testimony(
    string Service,
    Checkpoint? Checkpoint,
    IReadOnlyList<ChainedEvent> Events,
    IReadOnlyList<InclusionProof> Entries,
    ConsistencyProof? Consistency
)
{
    public bool IsEmpty => Events.Count + Entries.Count == 0;
}

/// <summary>
/// A stream's events in each service, with their proofs. It is checked alike whether it came from the services or from
/// a bundle.
/// </summary>
internal sealed record Evidence(string Lab, string Stream, IReadOnlyList<Testimony> Parts, Paths Paths)
{
    public bool IsVerification =>
        Parts.Any(part =>
            !part.IsEmpty
            && (
                part.Service == ServiceNames.Acquisition
                || part.Events.Any(stored => stored.Link.Type == "review_requested")
            )
        );

    public static List<ChainedEvent> EventsOf(LoggedHistories histories) =>
        [.. histories.Lines.Select(line => ChainedEvent.FromLine(line.Memory)!)];

    /// <summary>Asks the services for a stream, or for the verification of the document so named. Null if there is neither.</summary>
    public static async Task<Evidence?> GatherAsync(
        LogClients clients,
        IReadOnlyList<string> services,
        string name,
        Paths paths,
        Checkpoints? since
    )
    {
        clients.RequireOwn(since);
        if (await ReadAsync(name) is { } named)
        {
            return named;
        }

        var document = clients.Institute ? null : await clients.DocumentAsync(name);
        return document is null ? null : await ReadAsync(document.VerificationId);

        // Acquisition is asked before Certification, so the review knows all that the verification tells of it.
        // The converse takes a second reading.
        async Task<Evidence?> ReadAsync(string stream, int attempt = 1)
        {
            var parts = new List<Testimony>();
            foreach (var service in services)
            {
                var answer = await clients.HistoriesAsync(service, [stream], paths, since);
                parts.Add(new(service, answer.Checkpoint, EventsOf(answer), answer.Entries, answer.Consistency));
            }

            if (parts.TrueForAll(part => part.IsEmpty))
            {
                return null;
            }

            var evidence = new Evidence(clients.Tenant, stream, parts, paths);
            var review = evidence.EventsIn(ServiceNames.Certification);
            var ahead =
                ReviewReplay.Within(review, evidence.EventsIn(ServiceNames.Acquisition).Count).Count() < review.Count;
            return ahead && attempt < 3 ? await ReadAsync(stream, attempt + 1) : evidence;
        }
    }

    /// <summary>Replays a verification and its review, and gives the files that they name.</summary>
    public IReadOnlyList<KeptFile> Replay(AuditFindings findings)
    {
        var verification = new VerificationReplay(Stream, findings).Run(EventsIn(ServiceNames.Acquisition));
        var review = new ReviewReplay(verification, findings).Run(
            EventsIn(ServiceNames.Certification),
            Parts.First(part => part.Service == ServiceNames.Acquisition).Checkpoint
        );
        findings.Report.Results.Add(verification.Outcomes);
        findings.Report.Documents.Add(review.Documents);
        return [.. verification.Files, .. review.Files];
    }

    /// <summary>Checks everything, and gives the files that it asked for.</summary>
    public async Task<IReadOnlyList<KeptFile>> CheckAsync(
        Checkpoints? since,
        Func<KeptFile, Task<byte[]?>> read,
        AuditFindings findings
    )
    {
        foreach (var part in Parts)
        {
            CheckChain(part, findings);
            CheckProofs(part, since, findings);
        }

        var files = IsVerification ? Replay(findings) : [];
        foreach (var file in files)
        {
            file.Check(await read(file), findings);
        }

        return files;
    }

    private static List<byte[]> PathOf(IEnumerable<string> path) => [.. path.Select(Statements.FromHex)];

    private IReadOnlyList<ChainedEvent> EventsIn(string service) =>
        Parts.FirstOrDefault(part => part.Service == service)?.Events ?? [];

    private void CheckChain(Testimony part, AuditFindings findings)
    {
        var chain = findings.Chain(part.Service, Stream);
        var logged = part.Entries.ToLookup(entry => entry.Version);
        foreach (var stored in part.Events)
        {
            chain.Take(stored.Link.Version, stored, logged[stored.Link.Version].FirstOrDefault()?.Hash);
            if (stored.Link.Lab != Lab || stored.Link.Stream != Stream)
            {
                findings.Add("event_foreign", new(part.Service, Stream, stored.Link.Version));
            }
        }

        foreach (var entries in logged)
        {
            chain.Take(entries.Key, null, entries.First().Hash);
            if (entries.Count() > 1)
            {
                findings.Add("event_out_of_order", new(part.Service, Stream, entries.Key));
            }
        }

        chain.End();
        findings.Report.EventCount += part.Events.Count;
    }

    private void CheckProofs(Testimony part, Checkpoints? since, AuditFindings findings)
    {
        if (part.Checkpoint is not { } checkpoint || checkpoint.LabId != Lab)
        {
            findings.Add("checkpoint_missing", new(part.Service));
            return;
        }

        findings.Against(checkpoint);
        if (!checkpoint.IsSigned())
        {
            findings.Add("checkpoint_unsigned", new(part.Service));
        }

        var root = Statements.FromHex(checkpoint.Root);
        foreach (var entry in Paths == Paths.All ? part.Entries : part.Entries.TakeLast(1))
        {
            if (
                entry.Stream != Stream
                || !MerkleTree.Includes(
                    Statements.FromHex(entry.Hash),
                    entry.Position,
                    checkpoint.Size,
                    PathOf(entry.Path),
                    root
                )
            )
            {
                findings.Add("proof_invalid", new(part.Service, Stream, entry.Version));
            }
        }

        if (since.Of(part.Service, Lab) is { } earlier)
        {
            var proof = part.Consistency?.FromSize == earlier.Size ? part.Consistency : null;
            Trust.CheckGrowth(
                earlier,
                checkpoint,
                proof is null
                    ? null
                    : MerkleTree.Extends(
                        earlier.Size,
                        Statements.FromHex(earlier.Root),
                        checkpoint.Size,
                        root,
                        PathOf(proof.Path)
                    ),
                findings
            );
        }
        else if (since is not null && !part.IsEmpty)
        {
            findings.Add("earlier_checkpoint_foreign", new(part.Service));
        }
    }
}
