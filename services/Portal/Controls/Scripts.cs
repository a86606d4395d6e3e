using Microsoft.JSInterop;

namespace Calibration.Portal.Controls;

internal static class Scripts
{
    /// <summary>Starts a script on an element that has just been rendered. A tab that has been closed meanwhile needs none.</summary>
    public static async Task AttachAsync(this IJSRuntime browser, string function, params object?[] arguments)
    {
        try
        {
            await browser.InvokeVoidAsync(function, arguments);
        }
        catch (Exception gone) when (gone is JSDisconnectedException or TaskCanceledException)
        {
            // There is no page left to tell.
        }
    }
}
