using Calibration.Registry.Entries;
using FluentValidation;

namespace Calibration.Registry.Rooms;

/// <summary>Adds a room, or replaces the details of the one with its name.</summary>
internal static class SetRoom
{
    public static IEnumerable<object> Decide(SetRoomRequest request, RoomState? room) =>
        room?.Name == request.Name.Trim() && request.Gravity.Says(room.Gravity)
            ? []
            : [new RoomSet(request.Name.Trim(), request.Gravity)];
}

internal sealed class SetRoomValidator : AbstractValidator<SetRoomRequest>
{
    public SetRoomValidator()
    {
        RuleFor(request => request.Name).Required().AtMost(200);
        RuleFor(request => request.Gravity)
            .Must(gravity => gravity is { HalfWidthMS2: >= 0 and < 0.1 } && RoomState.ValueOf(gravity) is not null)
            .Because(Texts.Get("fault.gravity"));
    }
}
