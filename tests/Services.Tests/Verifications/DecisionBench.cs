using Calibration.Acquisition.Verifications;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Store;
using Record = Calibration.Contracts.V1.Record;

namespace Calibration.Services.Tests.Verifications;

/// <summary>States and callers for decisions, with no database.</summary>
internal static class DecisionBench
{
    public static DateTimeOffset Now { get; } = new(2027, 1, 5, 2, 0, 0, TimeSpan.Zero);

    public static Caller Signer(string person, string procedure) =>
        new()
        {
            PersonId = person,
            Name = person,
            Lab = new() { Id = "lab", TimeZone = "Asia/Shanghai" },
            Authorisations =
            {
                new Authorisation { Procedure = procedure, ValidUntil = "2027-01-05" },
            },
        };

    /// <summary>A verification of a record that the register left as it was.</summary>
    public static VerificationState Opened(Record record, params StandardUse[] standards) =>
        Then(
            null,
            OpenVerificationDecision.Decide(
                new(),
                new(record, null),
                new() { Record = record, Standards = { standards } }
            )
        );

    public static VerificationState Then(this VerificationState? state, params IEnumerable<object> events) =>
        events.Aggregate(state, (before, data) =>
            VerificationState.After(before, Envelope(data, (before?.Last.Version ?? 0) + 1))
        )!;

    public static EventEnvelope Envelope(object data, long version) =>
        new(
            data,
            "lab",
            "ver",
            version,
            new() { Id = "verifier" },
            Now,
            "request",
            $"hash{version - 1}",
            $"hash{version}"
        );

    public static void IsRefused(string reason, Func<object> decide) =>
        Assert.Equal(reason, Assert.Throws<ServiceDefaults.Api.RefusalException>(decide).Reason);
}
