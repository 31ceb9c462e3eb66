using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Playwright;

namespace SyndromeMonitor.Dashboard.Tests;

/// <summary>One tab of real Chromium, which notes every script error and every request that leaves the page's origin.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium, IPage page) : IAsyncDisposable
{
    private const float TimeoutMilliseconds = 120_000;

    private const string KeepCanvasTexts = """
        const { fillText } = CanvasRenderingContext2D.prototype;
        CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
          (this.canvas.texts ??= new Set()).add(text);
          fillText.call(this, text, ...place);
        };
        """;

    public IPage Page => page;

    public ConcurrentQueue<string> Problems { get; } = [];

    public ILocator this[string selector] => page.Locator(selector);

    public static async Task<Browser> Open(string address)
    {
        string program = OutsideTool.Program("chromium", "chromium-browser", "google-chrome");
        var playwright = await Playwright.CreateAsync();
        var chromium = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = program,
            Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
        });

        // Reduced motion redraws the scrolling plot once a second, which spares a busy machine.
        var page = await chromium.NewPageAsync(
            new() { ViewportSize = new() { Width = 1280, Height = 1000 }, ReducedMotion = ReducedMotion.Reduce });
        var browser = new Browser(playwright, chromium, page);
        page.SetDefaultTimeout(TimeoutMilliseconds);
        Assertions.SetDefaultExpectTimeout(TimeoutMilliseconds);
        page.PageError += (_, error) => browser.Problems.Enqueue(error);
        page.Console += (_, message) =>
            browser.NoteIf(message.Text.Contains("Content Security Policy", StringComparison.Ordinal), message.Text);
        page.Request += (_, request) => browser.NoteIf(!request.Url.StartsWith(address, StringComparison.Ordinal), request.Url);
        await page.AddInitScriptAsync(KeepCanvasTexts);
        await page.GotoAsync(address);
        return browser;
    }

    public Task Shows(string selector, string text) => Assertions.Expect(this[selector]).ToContainTextAsync(text);

    /// <summary>Waits until a canvas has a curve: pixels in the first line's colour.</summary>
    public async Task Draws(string canvas)
    {
        const string Count = """
            canvas => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data
                .filter((red, at, all) => at % 4 === 0 && all[at + 2] - red > 100).length
            """;
        for (var clock = Stopwatch.StartNew(); await this[canvas].EvaluateAsync<int>(Count) < 20; await Task.Delay(200))
        {
            Assert.True(clock.ElapsedMilliseconds < TimeoutMilliseconds, $"{canvas} stayed empty.");
        }
    }

    /// <summary>Waits until this text has been drawn on a canvas.</summary>
    public async Task Writes(string canvas, string text)
    {
        const string Find = "(canvas, text) => canvas.texts?.has(text) ?? false";
        for (var clock = Stopwatch.StartNew(); !await this[canvas].EvaluateAsync<bool>(Find, text); await Task.Delay(200))
        {
            Assert.True(clock.ElapsedMilliseconds < TimeoutMilliseconds, $"{canvas} never showed {text}.");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }

    private void NoteIf(bool wrong, string problem)
    {
        if (wrong)
        {
            Problems.Enqueue(problem);
        }
    }
}
