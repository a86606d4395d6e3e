using System.Globalization;
using Calibration.Contracts.V1;
using Calibration.Ledger;
using JasperFx.Events;

namespace Calibration.ServiceDefaults.Store;

/// <summary>An event in its stream: who caused it, when, and its link in the chain.</summary>
public sealed record EventEnvelope(
    object Data,
    string Lab,
    string StreamId,
    long Version,
    Actor Actor,
    DateTimeOffset Time,
    string RequestId,
    string PreviousHash,
    string Hash
)
{
    public string Type => EventAttribute.NameOf(Data.GetType())!;

    /// <summary>An event as Marten gives it to a reader or a projection.</summary>
    public static EventEnvelope From(IEvent stored)
    {
        return new(
            stored.Data,
            stored.TenantId,
            stored.StreamKey!,
            long.Parse(Header("version"), CultureInfo.InvariantCulture),
            new Actor
            {
                Id = Header("actor"),
                Name = Header("name"),
                KeyId = Header("key"),
            },
            DateTimeOffset.Parse(Header("time"), CultureInfo.InvariantCulture),
            Header("request"),
            Header("previous"),
            Header("hash")
        );

        string Header(string name) => stored.GetHeader(name)?.ToString() ?? "";
    }

    /// <summary>The event as the API shows it.</summary>
    public StreamEvent ToMessage() =>
        new()
        {
            StreamId = StreamId,
            Version = Version,
            Type = Type,
            Actor = Actor,
            Time = Google.Protobuf.WellKnownTypes.Timestamp.FromDateTimeOffset(Time),
            RequestId = RequestId,
            DataJson = CanonicalJson.Of(System.Text.Encoding.UTF8.GetString(EventJson.Write(Data))),
            PreviousHash = PreviousHash,
            Hash = Hash,
        };

    /// <summary>The same event with its hash.</summary>
    internal EventEnvelope Sealed(string service) =>
        this with
        {
            Hash = new ChainLink(
                service,
                Lab,
                StreamId,
                Version,
                Type,
                Actor.Id,
                Actor.Name,
                Actor.KeyId,
                ChainLink.FormatTime(Time),
                RequestId,
                PreviousHash
            ).Hash(EventJson.Write(Data)),
        };

    /// <summary>
    /// What is stored beside the data. The version is repeated, since Marten may not know it yet when it runs an inline
    /// projection.
    /// </summary>
    internal Dictionary<string, object> Headers() =>
        new()
        {
            ["format"] = ChainLink.Format,
            ["version"] = Version,
            ["actor"] = Actor.Id,
            ["name"] = Actor.Name,
            ["key"] = Actor.KeyId,
            ["time"] = ChainLink.FormatTime(Time),
            ["request"] = RequestId,
            ["previous"] = PreviousHash,
            ["hash"] = Hash,
        };
}
