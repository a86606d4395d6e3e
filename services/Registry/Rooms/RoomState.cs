using System.Text.Json.Serialization;
using Calibration.Metrology;
using Marten;

namespace Calibration.Registry.Rooms;

[Event("room_set")]
public sealed record RoomSet(string Name, Gravity Gravity);

public sealed record RoomState(string Id, string Name, Gravity Gravity) : IState<RoomState>, ISearchable
{
    public string SearchText => Search.Text(Name);

    [JsonIgnore]
    public string[] Grams => Search.Grams(SearchText);

    public static RoomState? After(RoomState? state, EventEnvelope envelope) =>
        envelope.Data is RoomSet set ? new(envelope.StreamId, set.Name, set.Gravity) : state;

    /// <summary>Null unless the gravity is given in exactly one way, and is one that is found on Earth.</summary>
    public static double? ValueOf(Gravity gravity) =>
        gravity switch
        {
            {
                HasMeasuredMS2: true,
                MeasuredMS2: >= 9.7 and <= 9.9,
                City: "",
                HasLatitudeDeg: false,
                HasAltitudeM: false
            } => gravity.MeasuredMS2,
            { HasMeasuredMS2: false, HasLatitudeDeg: false, HasAltitudeM: false }
                when LocalGravity.OfCity(gravity.City) is { } value => Rounding.ToDouble(value),
            {
                HasMeasuredMS2: false,
                City: "",
                HasLatitudeDeg: true,
                LatitudeDeg: >= -90 and <= 90,
                HasAltitudeM: true,
                AltitudeM: >= -500 and <= 9000
            } => Rounding.ToDouble(
                LocalGravity.At(Rounding.ToDecimal(gravity.LatitudeDeg), Rounding.ToDecimal(gravity.AltitudeM))
            ),
            _ => null,
        };

    public Room ToMessage() =>
        new()
        {
            Id = Id,
            Name = Name,
            Gravity = Gravity,
            GravityMS2 = ValueOf(Gravity)!.Value,
        };
}

internal sealed class RoomsModule : IServiceModule
{
    public void Configure(StoreOptions store) =>
        store
            .Snapshot<RoomState>("rooms", typeof(RoomSet))
            .Duplicate(room => room.Grams, "text[]", configure: Search.Index);
}
