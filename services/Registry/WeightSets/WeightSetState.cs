using System.Text.Json.Serialization;
using Calibration.Registry.Entries;
using Marten;
using Microsoft.Extensions.DependencyInjection;

namespace Calibration.Registry.WeightSets;

[Event("weight_set_recorded")]
public sealed record WeightSetRecorded(WeightSetDetails Details);

public sealed record WeightSetState(string Id, long Revision, WeightSetDetails Details)
    : IState<WeightSetState>,
        ISearchable
{
    public string SerialKey => Register.Key(Details.Serial);

    public string StandardId => Details.StandardId;

    /// <summary>The id of the auxiliary standard that it is.</summary>
    [JsonIgnore]
    public string AuxiliaryId => "std_" + Id["wts_".Length..];

    public string SearchText => Search.Text(Details.Name, Details.Serial);

    [JsonIgnore]
    public string[] Grams => Search.Grams(SearchText);

    public static WeightSetState? After(WeightSetState? state, EventEnvelope envelope) =>
        envelope.Data is WeightSetRecorded recorded
            ? new(envelope.StreamId, envelope.Version, recorded.Details)
            : state;

    public RegisteredWeightSet ToMessage() =>
        new()
        {
            Id = Id,
            Version = Revision,
            Details = Details,
            AuxiliaryId = AuxiliaryId,
        };
}

internal sealed class WeightSetsModule : IServiceModule
{
    public void Register(IServiceCollection services) => services.AddHostedService<EarlierWeightSets>();

    public void Configure(StoreOptions store)
    {
        store
            .Snapshot<WeightSetState>("weight_sets", typeof(WeightSetRecorded))
            .Duplicate(set => set.Grams, "text[]", configure: Search.Index);
        store.Indexes<WeightSetState>("Lab SerialKey", "Lab StandardId Id");
    }
}
