using Calibration.Portal.Shell;
using Google.Protobuf;
using Grpc.Core;

namespace Calibration.Portal.Requests;

/// <summary>A page whose changes are made in a <see cref="RequestDialog"/>, one request at a time.</summary>
public abstract class EditingPage : PortalPage
{
    /// <summary>
    /// The open dialog: the key of its title, and its request. The text under that key with <c>.about</c> says what
    /// will follow.
    /// </summary>
    public (string Title, Draft Draft, bool Danger)? Editing { get; private set; }

    /// <summary>Counts the changes made, so that a list can depend on them.</summary>
    protected int Changes { get; private set; }

    public void StopEditing()
    {
        Editing = null;
        StateHasChanged();
    }

    /// <summary>
    /// Opens the dialog. Once its request has succeeded, the page reads the API again, unless <paramref name="then"/>
    /// leads on.
    /// </summary>
    protected void Edit<TRequest, TAnswer>(
        string title,
        TRequest request,
        Func<TRequest, AsyncUnaryCall<TAnswer>> send,
        Action<TAnswer>? then = null,
        bool danger = false
    )
        where TRequest : IMessage
    {
        Editing = (title, new(request, SendAsync), danger);

        async Task SendAsync(IMessage filled)
        {
            TAnswer answer;
            try
            {
                answer = await send((TRequest)filled);
            }
            catch (RpcException stale) when (stale.StatusCode == StatusCode.Aborted)
            {
                // The dialog keeps what was typed, and the page behind it shows what the other person did.
                await ReloadAsync();
                throw Refusals.At("", Texts.Get("entry.stale"));
            }

            Changes++;
            if (then is null)
            {
                await ReloadAsync();
            }

            Editing = null;
            Prompts.Announce(T("entry.saved"));
            then?.Invoke(answer);
            StateHasChanged();
        }
    }

    /// <summary>A page that is only a list leaves the reading to that.</summary>
    protected override Task LoadAsync() => Task.CompletedTask;
}
