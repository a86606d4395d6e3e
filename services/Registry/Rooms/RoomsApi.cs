using Calibration.Registry.Entries;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.Rooms;

internal sealed class RoomsApi(Journal journal) : RoomService.RoomServiceBase
{
    public override Task<Room> SetRoom(SetRoomRequest request, ServerCallContext context) =>
        journal.WriteAsync(context, request, async work =>
        {
            await work.LockRegisterAsync();
            var key = Register.Key(request.Name);
            var old = await work.Session.Query<RoomState>().FirstOrDefaultAsync(room => room.SearchText == key);
            var room = await work.LoadAsync<RoomState>(old?.Id ?? UnitOfWork.NewId("room"));
            room.Append(Rooms.SetRoom.Decide(request, room.State));
            return room.State!.ToMessage();
        });

    public override async Task<ListRoomsResponse> ListRooms(ListRoomsRequest request, ServerCallContext context)
    {
        await using var session = journal.Query(context.LabId());
        var (page, next) = await session
            .Query<RoomState>()
            .Holding(request.Query)
            .NewestAsync(row => row.Id, request.PageSize, request.PageToken);
        return new() { Rooms = { page.Select(room => room.ToMessage()) }, NextPageToken = next };
    }
}
